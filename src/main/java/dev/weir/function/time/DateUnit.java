package dev.weir.function.time;

import dev.weir.engine.library.Arguments;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalUnit;
import java.time.temporal.WeekFields;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;

/** A part of a date, as a worker names it. */
enum DateUnit {
    SECOND,
    MINUTE,
    HOUR,
    DAY,
    WEEK,
    MONTH,
    QUARTER,
    YEAR;

    /** The unit that a constant argument names, in any letter case. */
    static DateUnit at(Arguments arguments, int index) {
        return Stream.of(values())
                .filter(unit -> unit.name().equalsIgnoreCase(arguments.text(index)))
                .findFirst()
                .orElseThrow(() -> arguments.invalid(
                        "there is no unit '" + arguments.text(index) + "'; use one of " + Arrays.toString(values())));
    }

    TemporalUnit step() {
        return switch (this) {
            case SECOND -> ChronoUnit.SECONDS;
            case MINUTE -> ChronoUnit.MINUTES;
            case HOUR -> ChronoUnit.HOURS;
            case DAY -> ChronoUnit.DAYS;
            case WEEK -> ChronoUnit.WEEKS;
            case MONTH -> ChronoUnit.MONTHS;
            case QUARTER -> IsoFields.QUARTER_YEARS;
            case YEAR -> ChronoUnit.YEARS;
        };
    }

    int of(ZonedDateTime time, Locale locale) {
        return switch (this) {
            case SECOND -> time.getSecond();
            case MINUTE -> time.getMinute();
            case HOUR -> time.getHour();
            case DAY -> time.getDayOfMonth();
            case WEEK -> time.get(WeekFields.of(locale).weekOfWeekBasedYear());
            case MONTH -> time.getMonthValue();
            case QUARTER -> time.get(IsoFields.QUARTER_OF_YEAR);
            case YEAR -> time.getYear();
        };
    }
}
