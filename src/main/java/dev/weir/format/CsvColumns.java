package dev.weir.format;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works out, from the first rows of a CSV text, its delimiter, its header, and the column of each field. */
final class CsvColumns {
    enum Header {
        ABSENT,
        /** There is one if a row names every field. */
        DETECTED,
        /** One that names no field is passed over, and the columns go by position. */
        PRESENT,
        /** It must name every field. */
        NAMING
    }

    /**
     * @param skipped how many rows come before the events
     * @param columns the column of each field's key, where it has one
     * @param width how many cells a row may have
     */
    record Layout(String delimiter, int skipped, Map<String, Integer> columns, int width) {}

    private static final List<String> USUAL_DELIMITERS = List.of(",", ";", "\t");
    private static final int ROWS_LOOKED_AT = 20;
    private static final Pattern POSITION = Pattern.compile("\\d{1,4}");

    private final List<Mappings.Field> fields;
    private final Header header;
    private final Map<String, Integer> positions = new HashMap<>();
    private final int width;

    CsvColumns(List<Mappings.Field> fields, Header header) {
        this.fields = fields;
        for (int i = 0; i < fields.size(); i++) {
            Mappings.Field field = fields.get(i);
            if (hasPosition(field)) {
                positions.put(field.key(), Integer.parseInt(field.key()));
            } else if (field.mapping() == null) {
                positions.put(field.key(), i);
            } else if (header == Header.ABSENT) {
                throw field.mapping()
                        .span()
                        .error("a column has no name without a header", "map to a position, from '0'");
            }
        }
        this.width = Math.max(
                1,
                positions.values().stream().mapToInt(column -> column + 1).max().orElse(fields.size()));
        this.header = header == Header.DETECTED && !goesByPosition() ? Header.PRESENT : header;
    }

    private static boolean hasPosition(Mappings.Field field) {
        return field.mapping() != null && POSITION.matcher(field.key()).matches();
    }

    private static String name(Mappings.Field field) {
        return hasPosition(field) ? field.attribute().name() : field.key();
    }

    private boolean goesByPosition() {
        return fields.stream().allMatch(field -> positions.containsKey(field.key()));
    }

    /** With no delimiter given, it is the comma, semicolon or tab that fits. Throws {@link EventException}. */
    Layout layout(String text, @Nullable String given) {
        Optional<Layout> named = named(text, given);
        if (named.isPresent()) {
            return named.get();
        }
        String delimiter = given == null ? delimiter(text) : given;
        if (header == Header.ABSENT || header == Header.DETECTED) {
            boolean picksColumns = fields.isEmpty() || fields.stream().anyMatch(CsvColumns::hasPosition);
            return new Layout(delimiter, 0, positions, picksColumns ? Integer.MAX_VALUE : width);
        }
        List<List<String>> rows = CsvRows.first(ROWS_LOOKED_AT, text, delimiter);
        // A title has fewer cells than the table under it.
        long full = Math.min(
                width, rows.stream().mapToLong(CsvColumns::filled).max().orElse(0));
        int index = IntStream.range(0, rows.size())
                .filter(i ->
                        filled(rows.get(i)) >= full || !unnamed(rows.get(i)).equals(unnamed(List.of())))
                .findFirst()
                .orElse(0);
        List<String> row = rows.isEmpty() ? List.of() : rows.get(index);
        List<String> unnamed = unnamed(row);
        if (header == Header.NAMING && !rows.isEmpty()) {
            throw new EventException("the header has no column '" + unnamed.get(0) + "'; it must name "
                    + fields.stream().map(CsvColumns::name).collect(joining(", ")));
        }
        return unnamed.size() == fields.size()
                ? new Layout(delimiter, index + 1, positions, row.size())
                : headed(delimiter, index, row);
    }

    /** The layout under a header that names every field, if there is one. */
    Optional<Layout> named(String text, @Nullable String given) {
        if (header == Header.ABSENT || fields.isEmpty()) {
            return Optional.empty();
        }
        for (String delimiter : given == null ? USUAL_DELIMITERS : List.of(given)) {
            List<List<String>> rows = CsvRows.first(ROWS_LOOKED_AT, text, delimiter);
            for (int i = 0; i < rows.size(); i++) {
                if (unnamed(rows.get(i)).isEmpty()) {
                    return Optional.of(headed(delimiter, i, rows.get(i)));
                }
                // Where no header is promised, a full row is an event, which must not be lost as a title.
                if (header == Header.DETECTED && filled(rows.get(i)) >= Math.min(2, width)) {
                    break;
                }
            }
        }
        return Optional.empty();
    }

    private static long filled(List<String> row) {
        return row.stream().filter(cell -> !cell.isBlank()).count();
    }

    private List<String> unnamed(List<String> row) {
        return fields.stream()
                .map(CsvColumns::name)
                .filter(name -> row.stream().noneMatch(cell -> cell.strip().equalsIgnoreCase(name)))
                .toList();
    }

    private Layout headed(String delimiter, int index, List<String> row) {
        Map<String, Integer> columns = new HashMap<>();
        for (Mappings.Field field : fields) {
            String key = field.key();
            if (hasPosition(field)) {
                columns.put(key, Integer.parseInt(key));
                continue;
            }
            List<Integer> exact = matching(row, key::equals);
            List<Integer> found = exact.isEmpty() ? matching(row, key::equalsIgnoreCase) : exact;
            if (found.size() > 1) {
                throw new EventException("the header has " + found.size() + " columns named '" + key + "'");
            }
            found.forEach(column -> columns.put(key, column));
        }
        return new Layout(delimiter, index + 1, columns, row.size());
    }

    private static List<Integer> matching(List<String> row, Predicate<String> test) {
        return IntStream.range(0, row.size())
                .filter(i -> test.test(row.get(i).strip()))
                .boxed()
                .toList();
    }

    private String delimiter(String text) {
        // The wrong delimiter leaves in the cells the quotes that stand around them.
        NavigableMap<Long, List<String>> fittingByQuotes = new TreeMap<>();
        String widest = ",";
        int mostCells = 0;
        for (String delimiter : USUAL_DELIMITERS) {
            List<List<String>> rows = CsvRows.first(ROWS_LOOKED_AT, text, delimiter);
            if (!rows.isEmpty() && rows.stream().allMatch(row -> row.size() == width)) {
                long quotes = rows.stream()
                        .flatMap(List::stream)
                        .flatMapToInt(String::chars)
                        .filter(c -> c == '"')
                        .count();
                fittingByQuotes
                        .computeIfAbsent(quotes, unused -> new ArrayList<>())
                        .add(delimiter);
            }
            int cells =
                    rows.stream().mapToInt(row -> Math.min(width, row.size())).sum();
            if (cells > mostCells) {
                widest = delimiter;
                mostCells = cells;
            }
        }
        List<String> fitting = fittingByQuotes.isEmpty()
                ? List.of()
                : fittingByQuotes.firstEntry().getValue();
        if (width > 1 && fitting.size() > 1) {
            throw new EventException("the cells could be separated by " + Json.text(fitting.get(0)) + " or by "
                    + Json.text(fitting.get(1)) + "; add a header, or give the source map.delimiter");
        }
        return width == 1 || fitting.isEmpty() ? widest : fitting.get(0);
    }

    /** A text that has this layout and made-up values. */
    Optional<String> example(Map<String, Object> values, String delimiter) {
        if (fields.stream().noneMatch(CsvColumns::hasPosition)) {
            return Optional.of((header == Header.ABSENT ? "" : CsvRows.text(values.keySet(), delimiter))
                    + CsvRows.text(values.values(), delimiter));
        }
        if (!goesByPosition() || header == Header.PRESENT) {
            return Optional.empty();
        }
        List<Object> row = new ArrayList<>(Collections.nCopies(width, ""));
        values.forEach((key, value) -> row.set(requireNonNull(positions.get(key)), value));
        return Optional.of(CsvRows.text(row, delimiter));
    }
}
