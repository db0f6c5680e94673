package dev.weir.format;

import dev.weir.engine.event.EventException;
import dev.weir.format.schema.AvroSchema;
import dev.weir.format.schema.ProtoSchema;
import dev.weir.format.schema.RecordSchema;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The options of Avro and Protobuf, and the schemas that they give. No library is loaded before a worker needs it. */
final class BinaryFormats {
    private static final OptionDeclaration AVRO_TEXT = OptionDeclaration.text(
            "schema.def", "The schema of a record, in JSON. The default has a field for each attribute.");
    private static final OptionDeclaration PROTO_TEXT = OptionDeclaration.text(
            "schema.def", "The text of a `.proto` file. The default has a field for each attribute, numbered from 1.");
    private static final OptionDeclaration MESSAGE =
            OptionDeclaration.text("schema.message", "Which message of the text. The default is the first.");
    private static final List<OptionDeclaration> REGISTRY = OptionDeclaration.refused(
            "Weir asks no registry; put the schema in schema.def, and keep schema.id for Confluent's framing",
            "schema.registry");
    private static final List<OptionDeclaration> AVRO = OptionDeclaration.all(List.of(AVRO_TEXT), REGISTRY);
    private static final List<OptionDeclaration> PROTOBUF = OptionDeclaration.all(
            List.of(PROTO_TEXT, MESSAGE),
            REGISTRY,
            OptionDeclaration.refused(
                    "Weir loads no classes; put the .proto file's text in schema.def, and name the message in schema.message",
                    "class"));

    private static final String AVRO_RECORD = "One record in Avro's binary encoding.";
    private static final String PROTO_MESSAGE = "One Protobuf message.";
    private static final String REFUSED = "Refused, since its layout is not published. Use `avro` or `protobuf`.";

    static final Component AVRO_SOURCE = source("avro", AVRO_RECORD, AVRO);
    static final Component AVRO_SINK = sink("avro", AVRO_RECORD, AVRO);
    static final Component PROTOBUF_SOURCE = source("protobuf", PROTO_MESSAGE, PROTOBUF);
    static final Component PROTOBUF_SINK = sink("protobuf", PROTO_MESSAGE, PROTOBUF);
    static final Component REFUSED_SOURCE =
            new Component(Component.Role.SOURCE_FORMAT, "binary", List.of(), REFUSED, List.of());
    static final Component REFUSED_SINK =
            new Component(Component.Role.SINK_FORMAT, "binary", List.of(), REFUSED, List.of());

    private static final Pattern FIELD_NAME = Pattern.compile("[A-Za-z_]\\w*+");

    private BinaryFormats() {}

    private static Component source(String name, String description, List<OptionDeclaration> options) {
        return new Component(
                Component.Role.SOURCE_FORMAT,
                name,
                List.of(),
                description,
                OptionDeclaration.all(options, BinaryReader.OPTIONS));
    }

    private static Component sink(String name, String description, List<OptionDeclaration> options) {
        return new Component(
                Component.Role.SINK_FORMAT,
                name,
                List.of(),
                description,
                OptionDeclaration.all(options, BinaryWriter.OPTIONS));
    }

    static InvalidWorkerException refusal(Options options) {
        return options.span()
                .error(
                        "Weir does not have the format 'binary', whose layout is not published",
                        "use map.type='avro' or map.type='protobuf'; neither needs a schema");
    }

    /** @param attributes those that make the schema if the options give none */
    static RecordSchema avro(Options options, List<Attribute> attributes) {
        return options.find(AVRO_TEXT)
                .map(text -> parsed(text, "an Avro schema", AvroSchema::parse))
                .orElseGet(() -> AvroSchema.flat(flat(options, attributes)));
    }

    static RecordSchema protobuf(Options options, List<Attribute> attributes) {
        Optional<Option> message = options.find(MESSAGE);
        if (message.isPresent() && options.find(PROTO_TEXT).isEmpty()) {
            throw message.get().span().error("option 'schema.message' needs the option 'schema.def'");
        }
        return options.find(PROTO_TEXT)
                .map(text -> parsed(
                        text, "a Protobuf schema", written -> ProtoSchema.parse(written, message.map(Option::value))))
                .orElseGet(() -> ProtoSchema.flat(flat(options, attributes)));
    }

    private static RecordSchema parsed(Option text, String what, Function<String, RecordSchema> parser) {
        try {
            return parser.apply(text.value());
        } catch (IllegalArgumentException unsound) {
            throw text.span()
                    .error(
                            "this cannot be used as " + what,
                            text.value().equals(text.written()) ? EventException.describe(unsound) : "");
        }
    }

    private static List<Attribute> flat(Options options, List<Attribute> attributes) {
        for (Attribute attribute : attributes) {
            if (attribute.type() == Type.OBJECT
                    || !FIELD_NAME.matcher(attribute.name()).matches()) {
                throw options.span()
                        .error(
                                "attribute '" + attribute.name() + "' cannot be a field of the default schema",
                                "add map.schema.def; the default has no objects, and only letters, digits and _ in names");
            }
        }
        return attributes;
    }
}
