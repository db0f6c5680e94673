package dev.weir.format;

import static java.util.Objects.requireNonNullElse;

import dev.weir.engine.event.EventException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** Rows of CSV to and from their cells. */
final class CsvRows {
    static final String CONTENT_TYPE = "text/csv; charset=UTF-8";

    /** This quote mode makes the parser tell an empty cell, as null, from a quoted one. */
    private static final CSVFormat FORMAT = CSVFormat.DEFAULT
            .builder()
            .setIgnoreSurroundingSpaces(true)
            .setQuoteMode(QuoteMode.ALL_NON_NULL)
            .get();

    private static final Pattern NEEDS_QUOTES =
            Pattern.compile("[\",;\\p{Cntrl}\\uFEFF]|\\A\\p{javaWhitespace}|\\p{javaWhitespace}\\z|\\A\\z");

    private CsvRows() {}

    /** Hands over rows for as long as the visitor wants more. Blank rows are left out. Throws {@link EventException}. */
    static void visit(String text, String delimiter, Predicate<List<String>> visitor) {
        try (CSVParser parser =
                CSVParser.parse(text, FORMAT.builder().setDelimiter(delimiter).get())) {
            for (CSVRecord row : parser) {
                if (row.stream().anyMatch(Objects::nonNull)
                        && !visitor.test(row.stream().map(Template::textOrEmpty).toList())) {
                    return;
                }
            }
        } catch (IOException | UncheckedIOException malformed) {
            throw new EventException("malformed CSV: a quoted cell is not closed, or has text after its quote ("
                    + requireNonNullElse(malformed.getCause(), malformed).getMessage() + ")");
        }
    }

    /** The first rows, or as many of them as can be read with this delimiter. */
    static List<List<String>> first(int count, String text, String delimiter) {
        List<List<String>> rows = new ArrayList<>();
        try {
            visit(text, delimiter, row -> rows.add(row) && rows.size() < count);
            return rows;
        } catch (EventException malformed) {
            return rows;
        }
    }

    /** Null is an empty cell. Any separator that a reader might guess at is quoted, not just this one. */
    static String text(Collection<? extends @Nullable Object> cells, String delimiter) {
        StringJoiner row = new StringJoiner(delimiter, "", "\n");
        for (Object cell : cells) {
            String text = Template.textOrEmpty(cell);
            boolean quoted = cell != null
                    && (NEEDS_QUOTES.matcher(text).find() || delimiter.chars().anyMatch(c -> text.indexOf(c) >= 0));
            row.add(quoted ? '"' + text.replace("\"", "\"\"") + '"' : text);
        }
        return row.toString();
    }
}
