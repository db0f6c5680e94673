package dev.weir.streamql.plan;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Times as aggregations take them: milliseconds since 1970, or text such as {@code 2014-02-15 10:30:00 +05:30}. */
public final class Timestamps {
    /** The year 10000. */
    public static final long END = 253_402_300_800_000L;

    private static final String FIELD = "(\\d\\d|\\*\\*)";
    private static final Pattern FORM = Pattern.compile(
            "(\\d{4})-" + FIELD + "-" + FIELD + " " + FIELD + ":" + FIELD + ":" + FIELD + "(?: ([+-]\\d\\d:\\d\\d))?");
    private static final List<ChronoUnit> UNITS = List.of(
            ChronoUnit.YEARS,
            ChronoUnit.MONTHS,
            ChronoUnit.DAYS,
            ChronoUnit.HOURS,
            ChronoUnit.MINUTES,
            ChronoUnit.SECONDS);

    /** The end is exclusive. */
    public record Range(long start, long end) {}

    private Timestamps() {}

    /** Throws {@link IllegalArgumentException} unless the value is one time. */
    public static long instant(@Nullable Object value) {
        if (value instanceof String text && !text.contains("*")) {
            return range(text).start();
        }
        if (value instanceof Number number && number.longValue() >= 0 && number.longValue() < END) {
            return number.longValue();
        }
        throw new IllegalArgumentException(
                "a time must be milliseconds from 1970 to 9999, or 'yyyy-MM-dd HH:mm:ss' with an optional offset, but this is "
                        + value);
    }

    /** All the times that a text such as {@code 2014-02-** **:**:**} stands for. Throws {@link IllegalArgumentException}. */
    public static Range range(@Nullable Object value) {
        Matcher parts = FORM.matcher(String.valueOf(value).strip());
        if (parts.matches()) {
            List<String> fields = IntStream.rangeClosed(1, UNITS.size())
                    .mapToObj(parts::group)
                    .toList();
            int given = fields.contains("**") ? fields.indexOf("**") : fields.size();
            int[] numbers = IntStream.range(0, fields.size())
                    .map(i -> i < given ? Integer.parseInt(fields.get(i)) : i < 3 ? 1 : 0)
                    .toArray();
            try {
                if (fields.stream().skip(given).allMatch("**"::equals)) {
                    OffsetDateTime start = OffsetDateTime.of(
                            numbers[0],
                            numbers[1],
                            numbers[2],
                            numbers[3],
                            numbers[4],
                            numbers[5],
                            0,
                            ZoneOffset.of(requireNonNullElse(parts.group(7), "Z")));
                    return new Range(
                            start.toInstant().toEpochMilli(),
                            start.plus(1, UNITS.get(given - 1)).toInstant().toEpochMilli());
                }
            } catch (DateTimeException noSuchDate) {
                // Refused below.
            }
        }
        throw new IllegalArgumentException(
                "'" + value + "' is not a time such as '2014-02-15 10:30:00 +05:30' or '2014-02-** **:**:**'");
    }
}
