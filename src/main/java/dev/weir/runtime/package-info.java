/**
 * Workers in the service: which instance runs which, and what the API can do to them. It joins the
 * engine, the connectors and the store, and never blocks an event loop.
 */
package dev.weir.runtime;
