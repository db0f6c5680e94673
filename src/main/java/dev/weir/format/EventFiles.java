package dev.weir.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.StreamPlan;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a file of events for a stream: JSON, JSON Lines or CSV, or whatever its first source reads. */
public final class EventFiles {
    private EventFiles() {}

    /** Throws {@link EventException}, or {@link InvalidWorkerException} if the source's options are unsound. */
    public static List<@Nullable Object[]> read(StreamPlan stream, String fileName, String text) {
        Map<String, String> properties =
                Map.of(Message.CONTENT_TYPE, TextWriter.CONTENT_TYPE, Message.QUERY, text.strip());
        return reader(stream, fileName.toLowerCase(Locale.ROOT), text)
                .read(new Message(
                        text.getBytes(UTF_8), name -> Optional.ofNullable(properties.get(name)), Integer.MAX_VALUE));
    }

    private static MessageReader reader(StreamPlan stream, String fileName, String text) {
        List<Attribute> attributes = stream.attributes();
        Endpoint source = stream.sources().stream().findFirst().orElse(null);
        Component format = source == null ? JsonReader.COMPONENT : source.format();
        boolean namedAsTable = fileName.endsWith(".csv") || fileName.endsWith(".tsv");
        boolean namedAsJson = fileName.matches("(?s).*\\.(?:json|jsonl|ndjson)");
        // A text source may be meant to take any text whole, so there only the name of the file counts.
        boolean goesByContent = !namedAsJson && !namedAsTable && !format.equals(TextReader.COMPONENT);
        boolean isJson = namedAsJson || (goesByContent && JsonReader.startsAsJson(text));
        CsvReader table = CsvReader.byHeader(attributes);
        if (namedAsTable && !format.equals(CsvReader.COMPONENT)) {
            return table;
        }
        if (!isJson && (namedAsTable || goesByContent) && table.findsHeader(text)) {
            return table;
        }
        if (source == null || (isJson && !format.equals(JsonReader.COMPONENT))) {
            return Formats.plainReader(attributes);
        }
        if (!format.equals(JsonReader.COMPONENT)) {
            MessageReader own = Formats.reader(source, attributes);
            // The file has been read as text, so it holds no binary record.
            return own.isBinary() ? Formats.plainReader(attributes) : own;
        }
        // A file has no headers, so what a source takes from one is a field of the attribute's name.
        Map<String, Option> mappings = new HashMap<>(source.mappings());
        mappings.values().removeIf(Mappings::isProperty);
        return new JsonReader(source.options(), mappings, attributes);
    }
}
