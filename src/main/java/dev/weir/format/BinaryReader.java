package dev.weir.format;

import dev.weir.format.schema.RecordSchema;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Reads the event of one Avro or Protobuf record. Mappings are JSONPaths, as if the record were JSON. */
final class BinaryReader implements MessageReader {
    private static final OptionDeclaration IDS = OptionDeclaration.text(
            "schema.id",
            "Expects Confluent's framing with this id. Several that `schema.def` can read may have commas between them.");
    static final List<OptionDeclaration> OPTIONS = List.of(IDS, Mappings.FAIL_ON_MISSING);

    private final RecordSchema schema;
    private final Optional<ConfluentFraming> framing;
    private final Mappings<Map<String, @Nullable Object>> mappings;

    BinaryReader(
            Endpoint source, List<Attribute> attributes, BiFunction<Options, List<Attribute>, RecordSchema> schemas) {
        Options options = source.options();
        boolean failsOnMissing = options.flag(Mappings.FAIL_ON_MISSING);
        this.schema = schemas.apply(options, inBody(attributes, source.mappings()));
        this.framing = options.find(IDS).map(ids -> new ConfluentFraming(ids, schema));
        this.mappings = new Mappings<>(attributes, source.mappings(), failsOnMissing, BinaryReader::finder);
        if (failsOnMissing) {
            mappings.fields().forEach(field -> checkExists(field, schema, options));
        }
    }

    private static List<Attribute> inBody(List<Attribute> attributes, Map<String, Option> mappings) {
        return attributes.stream()
                .filter(attribute -> Optional.ofNullable(mappings.get(attribute.name()))
                        .filter(Mappings::isProperty)
                        .isEmpty())
                .toList();
    }

    private static Mappings.Finder<Map<String, @Nullable Object>> finder(Mappings.Field field) {
        Option mapping = field.mapping();
        return mapping == null
                ? record -> record.getOrDefault(field.key(), Mappings.MISSING)
                : JsonReader.path(mapping)::read;
    }

    /** A field that the schema lacks would refuse every message. */
    private static void checkExists(Mappings.Field field, RecordSchema schema, Options options) {
        Option mapping = field.mapping();
        List<String> steps = mapping == null
                ? List.of(field.key())
                : JsonReader.path(mapping).fields().orElse(List.of());
        if (!steps.isEmpty() && !schema.fields().contains(steps.get(0))) {
            throw (mapping == null ? options.span() : mapping.span())
                    .error(
                            "the schema has no field '" + steps.get(0) + "'",
                            Spelling.advice(steps.get(0), schema.fields()));
        }
    }

    @Override
    public List<@Nullable Object[]> read(Message message) {
        byte[] body = message.properties().apply(Message.NO_DATA).isPresent() ? new byte[0] : message.body();
        framing.ifPresent(expected -> expected.check(body));
        Map<String, @Nullable Object> record =
                schema.decode(body, framing.map(ConfluentFraming::length).orElse(0));
        List<@Nullable Object[]> events = new ArrayList<>(1);
        mappings.add(events, message, () -> record);
        return events;
    }

    @Override
    public boolean isBinary() {
        return true;
    }

    @Override
    public Optional<Example> example() {
        return Optional.empty();
    }
}
