package dev.weir.function.time;

import dev.weir.engine.event.EventException;
import java.text.DateFormatSymbols;
import java.text.ParsePosition;
import java.text.SimpleDateFormat;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.Optional;
import java.util.TimeZone;
import java.util.stream.Stream;

/**
 * A date format in the letters of {@link SimpleDateFormat}, which differ from those of {@code java.time}. It
 * reads only whole texts and real dates. One thread uses it at a time.
 */
final class DatePattern {
    private static final int LONGEST_TEXT = 200;

    /** The zones whose names can be read. Of all zones, Java would settle a name such as CST by the machine's. */
    private static final String[][] ZONE_NAMES = Stream.of(
                    "UTC",
                    "Europe/London",
                    "Europe/Paris",
                    "Europe/Athens",
                    "America/New_York",
                    "America/Chicago",
                    "America/Denver",
                    "America/Los_Angeles",
                    "Asia/Kolkata",
                    "Asia/Tokyo",
                    "Australia/Sydney")
            .map(TimeZone::getTimeZone)
            .map(zone -> new String[] {
                zone.getID(),
                zone.getDisplayName(false, TimeZone.LONG, Locale.US),
                zone.getDisplayName(false, TimeZone.SHORT, Locale.US),
                zone.getDisplayName(true, TimeZone.LONG, Locale.US),
                zone.getDisplayName(true, TimeZone.SHORT, Locale.US)
            })
            .toArray(String[][]::new);

    private final TimeZone utc = TimeZone.getTimeZone(ZoneOffset.UTC);
    private final SimpleDateFormat format;

    DatePattern(String pattern, Locale locale) {
        if (pattern.length() > LONGEST_TEXT) {
            throw new EventException("a date format has at most " + LONGEST_TEXT + " characters");
        }
        try {
            this.format = new SimpleDateFormat(pattern, locale);
        } catch (IllegalArgumentException malformed) {
            throw new EventException("'" + pattern + "' is not a date format: " + malformed.getMessage());
        }
        GregorianCalendar calendar = new GregorianCalendar(utc, locale);
        calendar.setGregorianChange(Date.from(Instant.ofEpochMilli(Long.MIN_VALUE)));
        calendar.setLenient(false);
        format.setCalendar(calendar);
        // By default, the century of a two-digit year follows the wall clock.
        format.set2DigitYearStart(Date.from(Instant.EPOCH));
        if (pattern.contains("z") || pattern.contains("Z")) {
            DateFormatSymbols symbols = format.getDateFormatSymbols();
            symbols.setZoneStrings(ZONE_NAMES);
            format.setDateFormatSymbols(symbols);
        }
    }

    Optional<ZonedDateTime> read(String text) {
        if (text.length() > LONGEST_TEXT) {
            return Optional.empty();
        }
        ParsePosition position = new ParsePosition(0);
        Date date = format.parse(text, position);
        // Reading a zone's name leaves that zone set.
        format.setTimeZone(utc);
        return date == null || position.getIndex() < text.length()
                ? Optional.empty()
                : Optional.of(Dates.at(date.toInstant().toEpochMilli()));
    }

    String write(ZonedDateTime time) {
        return format.format(Date.from(time.toInstant()));
    }

    @Override
    public String toString() {
        return format.toPattern();
    }
}
