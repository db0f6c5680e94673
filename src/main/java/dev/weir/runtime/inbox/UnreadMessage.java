package dev.weir.runtime.inbox;

import dev.weir.connector.source.Source;
import dev.weir.engine.event.Event;
import dev.weir.format.RawMessage;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A message that could not be mapped, as a dead letter keeps it: as an event of the raw format. */
public final class UnreadMessage {
    private UnreadMessage() {}

    public static byte[] encode(String stream, Source.Received message, long time) {
        @Nullable
        Object[] values = new RawMessage(message.body(), new TreeMap<>(message.properties()))
                .values(RawMessage.ATTRIBUTES.size());
        return new StoredEvent(new Heading(stream, RawMessage.ATTRIBUTES), new Event(time, values)).encode();
    }

    public static Source.Received decode(byte[] stored) {
        RawMessage message = RawMessage.of(StoredEvent.decode(stored).event().values());
        return new Source.Received(message.content(), message.metadata());
    }
}
