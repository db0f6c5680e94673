package dev.weir.runtime.inbox;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Json;
import dev.weir.engine.state.Decoder;
import dev.weir.engine.state.Encoder;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One event as the outbox and the dead letters keep it: the format's version, the heading, and the values. */
public record StoredEvent(Heading heading, Event event) {
    private static final int VERSION = 1;

    public static StoredEvent decode(byte[] bytes) {
        Decoder decoder = new Decoder(bytes);
        decoder.expectVersion(VERSION, "a stored event");
        return new StoredEvent(Heading.read(decoder), new Event(decoder.number(), decoder.values()));
    }

    public byte[] encode() {
        return heading.write(new Encoder().number(VERSION))
                .number(event.time())
                .values(event.values())
                .toBytes();
    }

    public Map<String, @Nullable Object> fields() {
        return Json.fields(heading.attributes(), event.values());
    }
}
