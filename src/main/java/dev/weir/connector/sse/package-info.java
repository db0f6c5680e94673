/** Server-sent events: a source that follows a stream from its last committed id, and a sink that serves one. */
package dev.weir.connector.sse;
