/** Delivery from the outbox to sinks: at least once, with retries, and never in silence if it fails. */
package dev.weir.runtime.outbox;
