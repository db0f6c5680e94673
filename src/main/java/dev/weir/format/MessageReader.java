package dev.weir.format;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns messages into the events of one stream. It is safe for many threads. */
public interface MessageReader {
    /** All the message's events, or an {@link EventException} that names the event, the field and the cause. */
    List<@Nullable Object[]> read(Message message);

    /** Whether it reads the property {@link Message#QUERY} and not the body, so that a GET can carry events. */
    default boolean readsQuery() {
        return false;
    }

    /** Whether its messages are not text, so that they cannot be cut at line breaks. */
    default boolean isBinary() {
        return false;
    }

    /** Whether even a small message can take it too long for an event loop. */
    default boolean mayBeSlow() {
        return false;
    }

    /** A message that it accepts, if one can be made up. */
    Optional<Example> example();

    record Example(String contentType, String body, Map<String, String> properties) {}
}
