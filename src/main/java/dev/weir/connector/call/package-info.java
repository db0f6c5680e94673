/**
 * The HTTP requests that Weir makes, and the sources of their responses. It alone opens connections to the
 * addresses that a worker names, and each passes {@link dev.weir.connector.call.Egress} first.
 */
package dev.weir.connector.call;
