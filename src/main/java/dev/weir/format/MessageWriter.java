package dev.weir.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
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

    /** The message as it is sent. Throws {@link EventException} if the event cannot be written. */
    default byte[] bytes(@Nullable Object[] values) {
        return write(values).getBytes(UTF_8);
    }

    /** Whether its bytes are not text, so that {@link #write} gives them in Base64. */
    default boolean isBinary() {
        return false;
    }

    /** Whether this message of its own can go where only text may. */
    default boolean isText(byte[] message) {
        return !isBinary();
    }

    /** Whether it escapes each value for XML or HTML. */
    default boolean escapesMarkup() {
        return false;
    }

    /** Several of its messages as one file, which the format's tools can read. */
    default byte[] file(List<byte[]> messages) {
        return Lines.join(messages, "");
    }
}
