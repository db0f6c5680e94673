package dev.weir.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.diagnostic.Span;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A message kept whole, and the event that stands for it. Nobody changes its content. */
public record RawMessage(byte[] content, Map<String, String> metadata) {
    /** What a stream of such events starts with. The content stays legible if it is UTF-8, and is in Base64 if not. */
    public static final List<Attribute> ATTRIBUTES = List.of(
            new Attribute("content", Type.STRING),
            new Attribute("base64", Type.BOOL),
            new Attribute("metadata", Type.OBJECT));

    public static RawMessage of(@Nullable Object[] values) {
        Map<String, String> metadata = new TreeMap<>();
        if (values[2] instanceof Map<?, ?> fields) {
            fields.forEach((name, value) -> metadata.put(Values.text(name), Values.text(value)));
        }
        String content = Template.textOrEmpty(values[0]);
        try {
            return new RawMessage(
                    Boolean.TRUE.equals(values[1]) ? Base64.getDecoder().decode(content) : utf8(content), metadata);
        } catch (IllegalArgumentException malformed) {
            throw new EventException("the content is not Base64");
        }
    }

    /** Throws {@link EventException} if UTF-8 cannot carry the text. */
    public static byte[] utf8(String text) {
        return BodyText.encodable(text).getBytes(UTF_8);
    }

    /** Nothing if the bytes are not UTF-8. */
    public static Optional<String> text(byte[] content) {
        String text = new String(content, UTF_8);
        return Optional.of(text).filter(unused -> Arrays.equals(text.getBytes(UTF_8), content));
    }

    static void requireAttributes(List<Attribute> attributes, Span span) {
        if (Collections.indexOfSubList(attributes, ATTRIBUTES) != 0) {
            throw span.error(
                    "the raw format needs a stream that starts with " + ATTRIBUTES, "define these attributes first");
        }
    }

    /** The event of a stream with so many attributes, of which the others are null. */
    public @Nullable Object[] values(int attributes) {
        Optional<String> text = text(content);
        @Nullable Object[] values = new Object[attributes];
        values[0] = text.orElseGet(() -> Base64.getEncoder().encodeToString(content));
        values[1] = text.isEmpty();
        values[2] = metadata;
        return values;
    }
}
