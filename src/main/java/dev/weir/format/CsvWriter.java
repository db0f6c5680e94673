package dev.weir.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes an event as a row of CSV. */
final class CsvWriter implements MessageWriter {
    private static final OptionDeclaration PAYLOAD = OptionDeclaration.text(
            "payload",
            "The position of each attribute, `a='1', b='0'`, or a row whose cells have `{{attribute}}` placeholders.");
    private static final OptionDeclaration PARTS =
            OptionDeclaration.family("payload", "The position of one attribute, as in `payload.a='1'`.");
    private static final OptionDeclaration DELIMITER =
            OptionDeclaration.text("delimiter", "What separates cells.").orElse(",");
    private static final OptionDeclaration HEADER =
            OptionDeclaration.flag("header", false, "Whether each message starts with a row of names.");
    private static final OptionDeclaration ESCAPE_FORMULAS = OptionDeclaration.flag(
            "escape.formulas", true, "Whether text that a spreadsheet would run as a formula gets `'` before it.");
    static final Component COMPONENT = new Component(
            Component.Role.SINK_FORMAT,
            "csv",
            List.of(),
            "A row for the event.",
            OptionDeclaration.all(
                    List.of(PAYLOAD, PARTS, DELIMITER, HEADER, ESCAPE_FORMULAS),
                    OptionDeclaration.withoutEffect(
                            "each event is sent in a message of its own", "event.grouping.enabled")));

    private static final Pattern FORMULA =
            Pattern.compile("(?![+-]\\d++(?:\\.\\d++)?(?:[eE][+-]?\\d++)?\\z)(?:[\\t\\r\\n]|\\s*+[=+@-])");

    /** @param startsWithValue false if the cell starts with text of the worker's own, which may be a formula */
    private record Column(String name, Function<@Nullable Object[], @Nullable Object> value, boolean startsWithValue) {}

    private final String delimiter;
    private final boolean escapesFormulas;
    private final List<Column> columns;
    private final @Nullable Template wholeValue;
    private final String header;

    CsvWriter(Options options, List<Attribute> attributes) {
        this.delimiter = Separators.ofCells(options.get(DELIMITER));
        this.escapesFormulas = options.flag(ESCAPE_FORMULAS);
        Map<String, Option> positions = KeyedOptions.payload(options, PAYLOAD, PARTS);
        Option row = positions.isEmpty() ? options.find(PAYLOAD).orElse(null) : null;
        this.wholeValue = Optional.ofNullable(row)
                .map(option -> new Template(option, attributes, before -> Values::text))
                .filter(Template::isWholeValue)
                .orElse(null);
        if (row != null) {
            this.columns = templated(row, attributes, delimiter);
        } else if (positions.isEmpty()) {
            this.columns = IntStream.range(0, attributes.size())
                    .mapToObj(slot -> column(attributes, slot))
                    .toList();
        } else {
            this.columns = positioned(positions, attributes);
        }
        this.header = options.flag(HEADER)
                ? CsvRows.text(columns.stream().map(Column::name).toList(), delimiter)
                : "";
    }

    private static Column column(List<Attribute> attributes, int slot) {
        return new Column(attributes.get(slot).name(), values -> values[slot], true);
    }

    private static List<Column> positioned(Map<String, Option> positions, List<Attribute> attributes) {
        Map<Integer, Column> columns = new TreeMap<>();
        positions.forEach((name, position) -> {
            int slot = Attribute.indexOf(attributes, name);
            if (slot < 0) {
                throw position.span()
                        .error("a key of this payload is not an attribute of the stream", "write attribute='position'");
            }
            int index = position.value().matches("\\d{1,4}") ? Integer.parseInt(position.value()) : positions.size();
            if (index >= positions.size() || columns.put(index, column(attributes, slot)) != null) {
                throw position.span()
                        .error("the positions must be 0 to " + (positions.size() - 1) + ", each used once");
            }
        });
        return List.copyOf(columns.values());
    }

    /** The row is split before any value goes in, so that no value can add a cell. */
    private static List<Column> templated(Option row, List<Attribute> attributes, String delimiter) {
        List<List<String>> rows = new ArrayList<>();
        try {
            CsvRows.visit(row.value(), delimiter, rows::add);
        } catch (EventException malformed) {
            throw row.span().error("this payload does not make CSV", "close each quoted cell");
        }
        if (rows.size() != 1) {
            throw row.span().error("a payload must be one row", "for a row of names, use map.header='true'");
        }
        return rows.get(0).stream()
                .map(cell -> {
                    String name = cell.replace("{{", "").replace("}}", "").strip();
                    Template template = new Template(
                            new Option(cell, row.written(), row.span()), attributes, before -> Template::textOrEmpty);
                    return template.isWholeValue()
                            ? column(attributes, Attribute.indexOf(attributes, name))
                            : new Column(
                                    name, template::render, cell.stripLeading().startsWith("{{"));
                })
                .toList();
    }

    @Override
    public String contentType() {
        return CsvRows.CONTENT_TYPE;
    }

    @Override
    public String write(@Nullable Object[] values) {
        if (wholeValue != null) {
            return BodyText.encodable(header + wholeValue.render(values));
        }
        List<@Nullable Object> cells = new ArrayList<>();
        for (Column column : columns) {
            Object value = column.value().apply(values);
            boolean isFormula = escapesFormulas
                    && column.startsWithValue()
                    && value instanceof String text
                    && FORMULA.matcher(text).lookingAt();
            cells.add(isFormula ? "'" + value : value);
        }
        return BodyText.encodable(header + CsvRows.text(cells, delimiter));
    }

    /** Only the first row keeps its header. */
    @Override
    public byte[] file(List<byte[]> messages) {
        int repeated = header.getBytes(UTF_8).length;
        return Lines.join(
                IntStream.range(0, messages.size())
                        .mapToObj(
                                i -> Arrays.copyOfRange(messages.get(i), i == 0 ? 0 : repeated, messages.get(i).length))
                        .toList(),
                "");
    }
}
