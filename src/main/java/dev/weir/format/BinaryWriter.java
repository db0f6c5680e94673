package dev.weir.format;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import dev.weir.format.schema.RecordSchema;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes an event as one Avro or Protobuf record. */
final class BinaryWriter implements MessageWriter {
    private static final OptionDeclaration PAYLOAD = OptionDeclaration.text(
            "payload",
            "The record as a JSON template, or a list of its fields, `a='attribute', b.c='text and {{attribute}}'`.");
    private static final OptionDeclaration PARTS =
            OptionDeclaration.family("payload", "One item of such a list, as in `payload.a='attribute'`.");
    private static final OptionDeclaration ID =
            OptionDeclaration.text("schema.id", "Puts Confluent's framing, with this id, before each record.");
    static final List<OptionDeclaration> OPTIONS = List.of(ID, PAYLOAD, PARTS);

    private final RecordSchema schema;
    private final Optional<ConfluentFraming> framing;
    private final Function<@Nullable Object[], Map<?, ?>> record;

    BinaryWriter(
            Options options, List<Attribute> attributes, BiFunction<Options, List<Attribute>, RecordSchema> schemas) {
        this.schema = schemas.apply(options, attributes);
        this.framing = options.find(ID).map(id -> new ConfluentFraming(id, schema));
        if (framing.isPresent() && !framing.get().hasOneId()) {
            throw options.get(ID).span().error("a sink writes with one schema.id");
        }
        Map<String, Option> parts = KeyedOptions.payload(options, PAYLOAD, PARTS);
        Option payload = options.find(PAYLOAD).orElse(null);
        boolean shapeIsKnown = true;
        if (!parts.isEmpty()) {
            this.record = listed(parts, attributes);
        } else if (payload != null) {
            Template template = JsonWriter.template(payload, attributes);
            this.record = values -> JsonReader.object(Json.parse(template.render(values)));
            shapeIsKnown = !template.isWholeValue();
        } else {
            this.record = values -> Json.fields(attributes, values);
        }
        if (shapeIsKnown) {
            checkFields(attributes, payload == null ? options.span() : payload.span());
        }
    }

    private static Function<@Nullable Object[], Map<?, ?>> listed(
            Map<String, Option> parts, List<Attribute> attributes) {
        Map<List<String>, Function<@Nullable Object[], @Nullable Object>> fields = new LinkedHashMap<>();
        parts.forEach((key, part) -> {
            if (parts.keySet().stream().anyMatch(other -> other.startsWith(key + "."))) {
                throw part.span().error("this payload gives a field both whole and in parts", "keep one");
            }
            fields.put(List.of(key.split("\\.", -1)), KeyedOptions.field(part, attributes));
        });
        return values -> {
            Map<String, @Nullable Object> filled = new LinkedHashMap<>();
            fields.forEach((path, field) -> place(filled, path, field.apply(values)));
            return filled;
        };
    }

    @SuppressWarnings("unchecked")
    private static void place(Map<String, @Nullable Object> record, List<String> path, @Nullable Object value) {
        Map<String, @Nullable Object> inner = record;
        for (String step : path.subList(0, path.size() - 1)) {
            inner = (Map<String, @Nullable Object>)
                    requireNonNull(inner.computeIfAbsent(step, unused -> new LinkedHashMap<>()));
        }
        inner.put(path.get(path.size() - 1), value);
    }

    /** A field too many or too few would fail every event. */
    private void checkFields(List<Attribute> attributes, Span span) {
        Set<?> given;
        try {
            given = record.apply(attributes.stream().map(FieldValues::example).toArray())
                    .keySet();
        } catch (EventException notAnObject) {
            throw span.error("this payload must be a JSON object");
        }
        List<String> fields = schema.fields();
        for (Object name : given) {
            if (!fields.contains(Values.text(name))) {
                throw span.error("the schema has no field '" + name + "'", Spelling.advice(Values.text(name), fields));
            }
        }
        for (String field : fields) {
            if (schema.requires(field) && !given.contains(field)) {
                throw span.error("the schema's field '" + field + "' gets no value", "give it one in map.payload");
            }
        }
    }

    @Override
    public String contentType() {
        return schema.contentType();
    }

    @Override
    public boolean isBinary() {
        return true;
    }

    @Override
    public String write(@Nullable Object[] values) {
        return Base64.getEncoder().encodeToString(bytes(values));
    }

    @Override
    public byte[] bytes(@Nullable Object[] values) {
        byte[] encoded = schema.encode(record.apply(values));
        return framing.map(present -> present.frame(encoded)).orElse(encoded);
    }

    /** A file has no use for the framing, and its readers would trip over it. */
    @Override
    public byte[] file(List<byte[]> messages) {
        int start = framing.map(ConfluentFraming::length).orElse(0);
        return schema.file(messages.stream()
                .map(message -> Arrays.copyOfRange(message, start, message.length))
                .toList());
    }
}
