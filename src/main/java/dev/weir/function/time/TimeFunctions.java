package dev.weir.function.time;

import static dev.weir.engine.library.Declaration.declare;
import static dev.weir.streamql.declaration.Signature.Trait.VOLATILE;

import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Declaration;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.function.common.Prepared;
import dev.weir.function.common.Strict;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Type;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.TextStyle;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The functions named {@code time:…}. */
public final class TimeFunctions {
    private static final Parameter DATE = Parameter.of("date", Type.STRING);
    private static final Parameter FORMAT = Parameter.of("format", Type.STRING).optional();
    private static final Parameter MILLISECONDS = Parameter.of("milliseconds", Type.LONG);
    private static final Parameter AMOUNT = Parameter.of("amount", Type.INT);
    private static final Parameter UNIT = Parameter.of("unit", Type.STRING).constant();
    private static final Parameter LOCALE =
            Parameter.of("locale", Type.STRING).constant().optional();
    private static final Parameter TARGET = Parameter.of("targetFormat", Type.STRING);
    private static final String TIMESTAMP = "yyyy-MM-dd HH:mm:ss";
    private static final String UNITS = "SECOND, MINUTE, HOUR, DAY, WEEK, MONTH, QUARTER or YEAR";

    public static final List<Definition> ALL = List.of(
            present(declare("time:currentDate", "Today in UTC, as `yyyy-MM-dd`."), "yyyy-MM-dd"),
            present(declare("time:currentTime", "The time of day in UTC, as `HH:mm:ss`."), "HH:mm:ss"),
            present(
                    declare(
                                    "time:currentTimestamp",
                                    "The present in the zone, or else in UTC, as `yyyy-MM-dd HH:mm:ss`.")
                            .takes(Parameter.of("zone", Type.STRING).constant().optional()),
                    TIMESTAMP),
            present(declare("time:utcTimestamp", "The present in UTC, as `yyyy-MM-dd HH:mm:ss`."), TIMESTAMP),
            declare("time:date", "The date's day, as `yyyy-MM-dd`.")
                    .takes(DATE, FORMAT)
                    .returns(Type.STRING)
                    .scalar(arguments ->
                            ofDate(arguments, time -> time.toLocalDate().toString())),
            shiftDate("time:dateAdd", "later", 1),
            shiftMilliseconds("time:dateAdd", "later", 1),
            shiftDate("time:dateSub", "earlier", -1),
            shiftMilliseconds("time:dateSub", "earlier", -1),
            declare("time:dateDiff", "The whole days by which the date is later than the other.")
                    .takes(
                            DATE,
                            Parameter.of("other", Type.STRING),
                            FORMAT,
                            Parameter.of("otherFormat", Type.STRING).optional())
                    .returns(Type.LONG)
                    .scalar(arguments -> {
                        WrittenDate date = new WrittenDate(arguments, 0, 2);
                        WrittenDate other = new WrittenDate(arguments, 1, 3);
                        return Strict.of(arguments, values -> daysLater(date.read(values), other.read(values)));
                    }),
            declare("time:dateDiff", "The whole days by which the time is later than the other.")
                    .takes(MILLISECONDS, Parameter.of("other", Type.LONG))
                    .returns(Type.LONG)
                    .strict((Long time, Long other) -> daysLater(Dates.at(time), Dates.at(other))),
            declare(
                            "time:dateFormat",
                            "The date in the target format. Formats use the letters of Java's `SimpleDateFormat`.")
                    .takes(DATE, TARGET, FORMAT)
                    .returns(Type.STRING)
                    .scalar(arguments -> formatted(arguments, new WrittenDate(arguments, 0, 2)::read)),
            declare("time:dateFormat", "The time in the target format, in UTC.")
                    .takes(MILLISECONDS, TARGET)
                    .returns(Type.STRING)
                    .scalar(arguments -> formatted(arguments, values -> Dates.at((Long) values[0]))),
            declare("time:dayOfWeek", "The English name of the date's day of the week.")
                    .takes(DATE, FORMAT)
                    .returns(Type.STRING)
                    .scalar(arguments ->
                            ofDate(arguments, time -> time.getDayOfWeek().getDisplayName(TextStyle.FULL, Locale.US))),
            declare(
                            "time:extract",
                            "The date's " + UNITS
                                    + ". The locale, by default `en_US`, decides names and how weeks are numbered.")
                    .takes(UNIT, DATE, FORMAT, LOCALE)
                    .returns(Type.INT)
                    .scalar(arguments -> {
                        Locale locale = locale(arguments, 3);
                        return extracted(arguments, 0, locale, new WrittenDate(arguments, 1, 2, locale)::read);
                    }),
            declare(
                            "time:extract",
                            "The time's " + UNITS
                                    + ", in UTC. The locale, by default `en_US`, decides how weeks are numbered.")
                    .takes(MILLISECONDS, UNIT, LOCALE)
                    .returns(Type.INT)
                    .scalar(arguments ->
                            extracted(arguments, 1, locale(arguments, 2), values -> Dates.at((Long) values[0]))),
            declare("time:extract", "The time's " + UNITS + ", in UTC.")
                    .takes(UNIT, MILLISECONDS)
                    .returns(Type.INT)
                    .scalar(arguments -> extracted(arguments, 0, Locale.US, values -> Dates.at((Long) values[1]))),
            declare("time:timestampInMilliseconds", "The present, in milliseconds since 1970.")
                    .returns(Type.LONG)
                    .is(VOLATILE)
                    .scalar(arguments -> event -> arguments.clock().now()),
            declare(
                            "time:timestampInMilliseconds",
                            "The date in milliseconds since 1970. With no format it is `yyyy-MM-dd HH:mm:ss.SSS`, of which the fraction, the time or the day may be left out.")
                    .takes(DATE, FORMAT)
                    .returns(Type.LONG)
                    .scalar(arguments -> ofDate(arguments, Dates::milliseconds)));

    private TimeFunctions() {}

    private static Definition present(Declaration declaration, String pattern) {
        return declaration.returns(Type.STRING).is(VOLATILE).scalar(arguments -> {
            DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US)
                    .withZone(arguments.size() == 0 ? ZoneOffset.UTC : zone(arguments));
            return event -> format.format(Instant.ofEpochMilli(arguments.clock().now()));
        });
    }

    private static Definition shiftDate(String name, String direction, long sign) {
        return declare(name, "The date so many of " + UNITS + " " + direction + ", in the same format.")
                .takes(DATE, AMOUNT, UNIT, FORMAT)
                .returns(Type.STRING)
                .scalar(arguments -> {
                    WrittenDate date = new WrittenDate(arguments, 0, 3);
                    DateUnit unit = DateUnit.at(arguments, 2);
                    return Strict.of(
                            arguments,
                            values -> date.write(
                                    values, Dates.shifted(date.read(values), sign * (Integer) values[1], unit)));
                });
    }

    private static Definition shiftMilliseconds(String name, String direction, long sign) {
        return declare(name, "The time so many units " + direction + ", as the digits of its milliseconds since 1970.")
                .takes(MILLISECONDS, AMOUNT, UNIT)
                .returns(Type.STRING)
                .scalar(arguments -> {
                    DateUnit unit = DateUnit.at(arguments, 2);
                    return Strict.of(
                            arguments,
                            values -> Long.toString(Dates.milliseconds(
                                    Dates.shifted(Dates.at((Long) values[0]), sign * (Integer) values[1], unit))));
                });
    }

    private static Evaluator ofDate(Arguments arguments, Function<ZonedDateTime, Object> body) {
        WrittenDate date = new WrittenDate(arguments, 0, 1);
        return Strict.of(arguments, values -> body.apply(date.read(values)));
    }

    private static Evaluator formatted(Arguments arguments, Function<Object[], ZonedDateTime> time) {
        Prepared<DatePattern> target = Prepared.ofText(arguments, 1, pattern -> new DatePattern(pattern, Locale.US));
        return Strict.of(arguments, values -> target.from(values[1]).write(time.apply(values)));
    }

    private static Evaluator extracted(
            Arguments arguments, int unitIndex, Locale locale, Function<Object[], ZonedDateTime> time) {
        DateUnit unit = DateUnit.at(arguments, unitIndex);
        return Strict.of(arguments, values -> unit.of(time.apply(values), locale));
    }

    private static long daysLater(ZonedDateTime time, ZonedDateTime other) {
        return ChronoUnit.DAYS.between(other, time);
    }

    private static ZoneId zone(Arguments arguments) {
        try {
            return ZoneId.of(arguments.text(0), ZoneId.SHORT_IDS);
        } catch (DateTimeException unknown) {
            throw arguments.invalid(
                    "there is no time zone '" + arguments.text(0) + "'; write one such as 'Asia/Kolkata'");
        }
    }

    private static Locale locale(Arguments arguments, int index) {
        if (index >= arguments.size()) {
            return Locale.US;
        }
        Locale locale = Locale.forLanguageTag(arguments.text(index).replace('_', '-'));
        if (locale.equals(Locale.ROOT)
                || !Arrays.asList(Locale.getAvailableLocales()).contains(locale)) {
            throw arguments.invalid("there is no locale '" + arguments.text(index) + "'; write one such as 'fr_FR'");
        }
        return locale;
    }
}
