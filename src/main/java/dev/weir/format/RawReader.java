package dev.weir.format;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Endpoint;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads each message whole, as one event. */
final class RawReader implements MessageReader {
    private static final OptionDeclaration METADATA = OptionDeclaration.text(
                    "metadata",
                    "The headers or other properties to keep besides `Content-Type`, with commas between them.")
            .orElse("");

    static final Component COMPONENT = new Component(
            Component.Role.SOURCE_FORMAT,
            "raw",
            List.of(),
            "Any bytes, as `(content string, base64 bool, metadata object)`. Content that is not UTF-8 is in Base64.",
            List.of(METADATA));

    private final List<String> kept;
    private final int attributes;

    RawReader(Endpoint source, List<Attribute> attributes) {
        RawMessage.requireAttributes(attributes, source.options().span());
        source.mappings().values().forEach(mapping -> {
            throw mapping.span()
                    .error("a message that is kept whole has no mappings", "list its properties in 'metadata'");
        });
        this.kept = Stream.of((Message.CONTENT_TYPE + "," + source.options().text(METADATA)).split(",", -1))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
        this.attributes = attributes.size();
    }

    @Override
    public List<@Nullable Object[]> read(Message message) {
        Map<String, String> metadata = new TreeMap<>();
        kept.forEach(name -> message.properties().apply(name).ifPresent(value -> metadata.put(name, value)));
        return Collections.singletonList(new RawMessage(message.body(), metadata).values(attributes));
    }

    @Override
    public Optional<Example> example() {
        return Optional.of(new Example(JsonWriter.CONTENT_TYPE, "{\"id\":1}", Map.of()));
    }
}
