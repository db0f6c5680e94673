package dev.weir.function.time;

import dev.weir.engine.event.EventException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;

/** The times that the functions work with: the years 1 to 9999, in UTC. */
final class Dates {
    private static final long FIRST = Instant.parse("0001-01-01T00:00:00Z").toEpochMilli();
    private static final long LAST = Instant.parse("9999-12-31T23:59:59.999Z").toEpochMilli();

    private Dates() {}

    static ZonedDateTime at(long milliseconds) {
        if (milliseconds < FIRST || milliseconds > LAST) {
            throw outOfRange();
        }
        return Instant.ofEpochMilli(milliseconds).atZone(ZoneOffset.UTC);
    }

    static long milliseconds(ZonedDateTime time) {
        return time.toInstant().toEpochMilli();
    }

    static ZonedDateTime shifted(ZonedDateTime time, long amount, DateUnit unit) {
        try {
            return at(milliseconds(time.plus(amount, unit.step())));
        } catch (DateTimeException | ArithmeticException overflow) {
            throw outOfRange();
        }
    }

    private static EventException outOfRange() {
        return new EventException("the time is outside the years 1 to 9999");
    }
}
