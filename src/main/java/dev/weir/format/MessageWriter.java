package dev.weir.format;

import org.jspecify.annotations.Nullable;

/** Turns each event of one stream into a message. It is safe for many threads. */
public interface MessageWriter {
    String contentType();

    /** Whether what it writes is a URL's query, already percent-encoded, and not a body. */
    default boolean writesQuery() {
        return false;
    }

    /** Throws {@link EventException} if the event cannot be written. */
    String write(@Nullable Object[] values);
}
