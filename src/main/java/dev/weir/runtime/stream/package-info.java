/** Streams at work: publishing, feeding workers' inboxes, handing messages to consumers and readers, and retention. */
package dev.weir.runtime.stream;
