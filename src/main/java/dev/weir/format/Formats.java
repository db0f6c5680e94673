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
    private static final Map<Component, BiFunction<Endpoint, List<Attribute>, MessageReader>> READERS = Map.of(
            JsonReader.COMPONENT,
            JsonReader::new,
            XmlReader.COMPONENT,
            XmlReader::new,
            TextReader.COMPONENT,
            TextReader::new,
            CsvReader.COMPONENT,
            CsvReader::new,
            FormReader.KEY_VALUE,
            FormReader::new,
            FormReader.QUERY,
            FormReader::new,
            RawReader.COMPONENT,
            RawReader::new);
    private static final Map<Component, BiFunction<Options, List<Attribute>, MessageWriter>> WRITERS = Map.of(
            JsonWriter.COMPONENT,
            JsonWriter::new,
            XmlWriter.COMPONENT,
            XmlWriter::new,
            TextWriter.COMPONENT,
            TextWriter::new,
            CsvWriter.COMPONENT,
            CsvWriter::new,
            FormWriter.KEY_VALUE,
            (options, attributes) -> new FormWriter(options, attributes, false),
            FormWriter.QUERY,
            (options, attributes) -> new FormWriter(options, attributes, true),
            RawWriter.COMPONENT,
            RawWriter::new);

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
