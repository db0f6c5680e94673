package dev.weir.format;

import org.jspecify.annotations.Nullable;

/** Turns each event of one stream into a message. It is safe for many threads. */
public interface MessageWriter {
    String contentType();

    /** Throws {@link EventException} if the event cannot be written. */
    String write(@Nullable Object[] values);
}
