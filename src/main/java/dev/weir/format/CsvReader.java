package dev.weir.format;

import static java.util.Objects.requireNonNullElse;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads an event from each row of CSV. */
final class CsvReader implements MessageReader {
    private static final OptionDeclaration DELIMITER = OptionDeclaration.text(
            "delimiter", "What separates cells. Unless given, it is the comma, semicolon or tab that fits.");
    private static final OptionDeclaration HEADER_PRESENT = new OptionDeclaration(
            "header.present",
            Type.BOOL,
            List.of("true", "false"),
            OptionDeclaration.Use.OPTIONAL,
            null,
            "Whether there is a header. Unless given, a first row that names every attribute is one.");
    private static final OptionDeclaration HEADER = new OptionDeclaration(
            "header", Type.BOOL, HEADER_PRESENT.choices(), HEADER_PRESENT.use(), null, HEADER_PRESENT.description());
    private static final OptionDeclaration FAIL_ON_UNKNOWN =
            OptionDeclaration.flag("fail.on.unknown.attribute", true, Mappings.FAIL_ON_MISSING.description());
    static final Component COMPONENT = new Component(
            Component.Role.SOURCE_FORMAT,
            "csv",
            List.of(),
            "A row for each event. A mapping is a column's position, from 0, or its name in the header.",
            OptionDeclaration.all(
                    List.of(DELIMITER, HEADER_PRESENT, HEADER, FAIL_ON_UNKNOWN, Mappings.FAIL_ON_MISSING),
                    OptionDeclaration.withoutEffect("every row is an event", "event.grouping.enabled")));

    /** The first line by which a spreadsheet names its delimiter. */
    private static final Pattern SEPARATOR_LINE = Pattern.compile("sep=([^\"\\r\\n])\\r?\\n");

    private record Row(List<String> cells, Map<String, Integer> columns) {}

    private final @Nullable String delimiter;
    private final Mappings<Row> mappings;
    private final CsvColumns columns;

    CsvReader(Endpoint source, List<Attribute> attributes) {
        this(
                attributes,
                source.mappings(),
                source.options().find(DELIMITER).map(Separators::ofCells).orElse(null),
                either(source.options(), HEADER_PRESENT, HEADER)
                        .map(present -> present ? CsvColumns.Header.PRESENT : CsvColumns.Header.ABSENT)
                        .orElse(CsvColumns.Header.DETECTED),
                either(source.options(), FAIL_ON_UNKNOWN, Mappings.FAIL_ON_MISSING)
                        .orElse(true));
    }

    private CsvReader(
            List<Attribute> attributes,
            Map<String, Option> mappings,
            @Nullable String delimiter,
            CsvColumns.Header header,
            boolean failsOnMissing) {
        this.delimiter = delimiter;
        this.mappings = new Mappings<>(attributes, mappings, failsOnMissing, field -> row -> {
            Integer column = row.columns().get(field.key());
            return column == null || column >= row.cells().size()
                    ? Mappings.MISSING
                    : new UntypedText(row.cells().get(column));
        });
        this.columns = new CsvColumns(this.mappings.fields(), header);
    }

    /** Reads a table whose header names the attributes. */
    static CsvReader byHeader(List<Attribute> attributes) {
        return new CsvReader(attributes, Map.of(), null, CsvColumns.Header.NAMING, true);
    }

    /** A flag that has two names. */
    private static Optional<Boolean> either(Options options, OptionDeclaration one, OptionDeclaration other) {
        List<Boolean> given = Stream.of(one, other)
                .filter(flag -> options.given().containsKey(flag.name()))
                .map(options::flag)
                .distinct()
                .toList();
        if (given.size() > 1) {
            throw options.get(other).span().error(other.name() + " contradicts " + one.name(), "keep one");
        }
        return given.stream().findFirst();
    }

    /** Whether the text has a header that names every attribute. */
    boolean findsHeader(String text) {
        return columns.named(text, delimiter).isPresent();
    }

    @Override
    public List<@Nullable Object[]> read(Message message) {
        String body = BodyText.of(message);
        if (body.isBlank()) {
            throw new EventException("the body is empty; send a row of CSV for each event");
        }
        Matcher separator = SEPARATOR_LINE.matcher(body);
        boolean namesSeparator = separator.lookingAt();
        // The line end stays, so that errors count lines as an editor does.
        String text = namesSeparator ? body.substring(separator.end(1)) : body;
        CsvColumns.Layout layout = columns.layout(text, namesSeparator ? separator.group(1) : delimiter);
        List<@Nullable Object[]> events = new ArrayList<>();
        AtomicInteger rows = new AtomicInteger();
        CsvRows.visit(text, layout.delimiter(), cells -> {
            if (rows.incrementAndGet() > layout.skipped()) {
                mappings.add(events, message, () -> row(cells, layout));
            }
            return true;
        });
        return events;
    }

    private static Row row(List<String> cells, CsvColumns.Layout layout) {
        if (cells.stream().skip(layout.width()).anyMatch(cell -> !cell.isEmpty())) {
            throw new EventException("the row has " + cells.size() + " cells, not " + layout.width()
                    + "; a cell that holds " + Json.text(layout.delimiter()) + " needs double quotes");
        }
        return new Row(cells, layout.columns());
    }

    @Override
    public Optional<Example> example() {
        return columns.example(mappings.exampleFields(), requireNonNullElse(delimiter, ","))
                .map(body -> mappings.example(CsvRows.CONTENT_TYPE, body));
    }
}
