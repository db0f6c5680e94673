package dev.weir.runtime.definition;

import dev.weir.connector.source.Source;
import dev.weir.engine.event.EventException;
import dev.weir.format.Message;
import dev.weir.format.MessageReader;
import dev.weir.format.MessageTooLargeException;
import dev.weir.runtime.inbox.Arrival;
import dev.weir.runtime.inbox.Heading;
import dev.weir.streamql.plan.StreamPlan;
import java.util.Optional;

/**
 * A source that brings its messages itself.
 *
 * @param name under which its bookmarks are stored: the stream's name, numbered from the second source on
 */
public record Feed(String name, StreamPlan stream, Source source, MessageReader reader) {
    private static final int MOST_EVENTS = 100_000;

    /** The message's events, or an {@link EventException} that names the cause. */
    public Arrival read(Source.Received message) {
        return read(stream, reader, message);
    }

    public static Arrival read(StreamPlan stream, MessageReader reader, Source.Received message) {
        try {
            return new Arrival(
                    Heading.of(stream),
                    reader.read(new Message(
                            message.body(),
                            key -> Optional.ofNullable(message.properties().get(key)),
                            MOST_EVENTS)));
        } catch (MessageTooLargeException tooLarge) {
            throw new EventException(EventException.describe(tooLarge));
        }
    }
}
