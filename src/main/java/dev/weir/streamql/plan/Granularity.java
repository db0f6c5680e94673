package dev.weir.streamql.plan;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** A length of time by which a named aggregation adds up, on the bounds of the GMT calendar. The names are stored. */
public enum Granularity {
    SECONDS("sec", 120, 120),
    MINUTES("min", 24 * 3600, 120 * 60),
    HOURS("hour", 30 * 86_400, 25 * 3600),
    DAYS("day", 365 * 86_400, 32 * 86_400),
    MONTHS("month", Long.MAX_VALUE, 13 * 30 * 86_400),
    YEARS("year", Long.MAX_VALUE, Long.MAX_VALUE);

    /** A retention that never ends. */
    public static final long FOR_EVER = Long.MAX_VALUE;

    private final String shortName;
    private final long usualSeconds;
    private final long leastSeconds;

    Granularity(String shortName, long usualSeconds, long leastSeconds) {
        this.shortName = shortName;
        this.usualSeconds = usualSeconds;
        this.leastSeconds = leastSeconds;
    }

    public static Optional<Granularity> named(String name) {
        return Stream.of(values())
                .filter(granularity -> granularity.names().contains(name.strip().toLowerCase(Locale.ROOT)))
                .findFirst();
    }

    /** Such as sec, second and seconds. */
    public List<String> names() {
        String plural = toString();
        return Stream.of(shortName, plural.substring(0, plural.length() - 1), plural)
                .distinct()
                .toList();
    }

    public long usualRetention() {
        return usualSeconds == FOR_EVER ? FOR_EVER : usualSeconds * 1000;
    }

    public long leastRetention() {
        return leastSeconds == FOR_EVER ? FOR_EVER : leastSeconds * 1000;
    }

    /** The start of the period that holds this time. */
    public long floor(long time) {
        return switch (this) {
            case SECONDS -> time - Math.floorMod(time, 1000);
            case MINUTES -> time - Math.floorMod(time, 60_000);
            case HOURS -> time - Math.floorMod(time, 3_600_000);
            case DAYS -> time - Math.floorMod(time, 86_400_000);
            case MONTHS -> start(date(time).withDayOfMonth(1));
            case YEARS -> start(date(time).withDayOfYear(1));
        };
    }

    private static LocalDate date(long time) {
        return LocalDate.ofInstant(Instant.ofEpochMilli(time), ZoneOffset.UTC);
    }

    private static long start(LocalDate date) {
        return date.atStartOfDay(ZoneOffset.UTC).toInstant().toEpochMilli();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
