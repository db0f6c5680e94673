package dev.weir.format;

import static java.util.Objects.requireNonNull;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.Options;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The formats that Weir reads and writes. */
public final class Formats {
    private static final Map<Component, BiFunction<Endpoint, List<Attribute>, MessageReader>> READERS = Map.ofEntries(
            Map.entry(JsonReader.COMPONENT, JsonReader::new),
            Map.entry(XmlReader.COMPONENT, XmlReader::new),
            Map.entry(TextReader.COMPONENT, TextReader::new),
            Map.entry(CsvReader.COMPONENT, CsvReader::new),
            Map.entry(FormReader.KEY_VALUE, FormReader::new),
            Map.entry(FormReader.QUERY, FormReader::new),
            Map.entry(RawReader.COMPONENT, RawReader::new),
            Map.entry(
                    BinaryFormats.AVRO_SOURCE,
                    (source, attributes) -> new BinaryReader(source, attributes, BinaryFormats::avro)),
            Map.entry(
                    BinaryFormats.PROTOBUF_SOURCE,
                    (source, attributes) -> new BinaryReader(source, attributes, BinaryFormats::protobuf)),
            Map.entry(BinaryFormats.REFUSED_SOURCE, (source, attributes) -> {
                throw BinaryFormats.refusal(source.options());
            }));
    private static final Map<Component, BiFunction<Options, List<Attribute>, MessageWriter>> WRITERS = Map.ofEntries(
            Map.entry(JsonWriter.COMPONENT, JsonWriter::new),
            Map.entry(XmlWriter.COMPONENT, XmlWriter::new),
            Map.entry(TextWriter.COMPONENT, TextWriter::new),
            Map.entry(CsvWriter.COMPONENT, CsvWriter::new),
            Map.entry(FormWriter.KEY_VALUE, (options, attributes) -> new FormWriter(options, attributes, false)),
            Map.entry(FormWriter.QUERY, (options, attributes) -> new FormWriter(options, attributes, true)),
            Map.entry(RawWriter.COMPONENT, RawWriter::new),
            Map.entry(
                    BinaryFormats.AVRO_SINK,
                    (options, attributes) -> new BinaryWriter(options, attributes, BinaryFormats::avro)),
            Map.entry(
                    BinaryFormats.PROTOBUF_SINK,
                    (options, attributes) -> new BinaryWriter(options, attributes, BinaryFormats::protobuf)),
            Map.entry(BinaryFormats.REFUSED_SINK, (options, attributes) -> {
                throw BinaryFormats.refusal(options);
            }));

    public static final List<Component> COMPONENTS = Stream.concat(READERS.keySet().stream(), WRITERS.keySet().stream())
            .sorted(Comparator.comparing(Component::name))
            .toList();

    private Formats() {}

    /** Throws {@link InvalidWorkerException} if the source's options or mappings are unsound. */
    public static MessageReader reader(Endpoint source, List<Attribute> attributes) {
        return requireNonNull(READERS.get(source.format())).apply(source, attributes);
    }

    /** Reads JSON whose fields are the attributes. */
    public static MessageReader plainReader(List<Attribute> attributes) {
        return new JsonReader(new Options(Map.of(), true, Span.START), Map.of(), attributes);
    }

    /** Throws {@link InvalidWorkerException} if the sink's options are unsound. */
    public static MessageWriter writer(Endpoint sink, List<Attribute> attributes) {
        return requireNonNull(WRITERS.get(sink.format())).apply(sink.options(), attributes);
    }
}
