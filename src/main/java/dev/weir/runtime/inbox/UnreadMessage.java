package dev.weir.runtime.inbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.weir.connector.source.Source;
import dev.weir.engine.event.Event;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A message that could not be mapped, as a dead letter keeps it: as an event of its body and its properties. */
public final class UnreadMessage {
    private static final List<Attribute> ATTRIBUTES = List.of(
            new Attribute("body", Type.STRING),
            new Attribute("base64", Type.BOOL),
            new Attribute("properties", Type.OBJECT));

    private UnreadMessage() {}

    /** The body stays legible if it is UTF-8. */
    public static byte[] encode(String stream, Source.Received message, long time) {
        String text = new String(message.body(), UTF_8);
        boolean binary = !Arrays.equals(text.getBytes(UTF_8), message.body());
        Object[] values = {
            binary ? Base64.getEncoder().encodeToString(message.body()) : text,
            binary,
            new TreeMap<>(message.properties())
        };
        return new StoredEvent(new Heading(stream, ATTRIBUTES), new Event(time, values)).encode();
    }

    public static Source.Received decode(byte[] stored) {
        Object[] values = StoredEvent.decode(stored).event().values();
        String body = (String) requireNonNull(values[0]);
        Map<String, String> properties = new HashMap<>();
        ((Map<?, ?>) requireNonNull(values[2])).forEach((name, value) -> properties.put((String) name, (String) value));
        return new Source.Received(
                Boolean.TRUE.equals(values[1]) ? Base64.getDecoder().decode(body) : body.getBytes(UTF_8), properties);
    }
}
