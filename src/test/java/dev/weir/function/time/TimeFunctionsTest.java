package dev.weir.function.time;

import static dev.weir.function.Examples.fails;
import static dev.weir.function.Examples.gives;
import static dev.weir.function.Examples.over;
import static dev.weir.function.Examples.refused;
import static dev.weir.function.Examples.sent;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.testing.Run;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeFunctionsTest {
    private static final String DATE = "'2014-11-11 13:23:44.657'";
    private static final Locale MACHINE_LOCALE = Locale.getDefault();
    private static final TimeZone MACHINE_ZONE = TimeZone.getDefault();

    /** No result may depend on either. */
    @BeforeAll
    static void moveTheMachineAbroad() {
        Locale.setDefault(Locale.forLanguageTag("th-TH-u-nu-thai"));
        TimeZone.setDefault(TimeZone.getTimeZone("Asia/Shanghai"));
    }

    @AfterAll
    static void moveTheMachineBack() {
        Locale.setDefault(MACHINE_LOCALE);
        TimeZone.setDefault(MACHINE_ZONE);
    }

    @ParameterizedTest
    @CsvSource(quoteCharacter = '"', textBlock = """
            currentDate(), 2026-01-02
            currentTime(), 01:01:01
            currentTimestamp(), 2026-01-02 01:01:01
            currentTimestamp('Asia/Kolkata'), 2026-01-02 06:31:01
            currentTimestamp('CST'), 2026-01-01 19:01:01
            utcTimestamp(), 2026-01-02 01:01:01
            timestampInMilliseconds(), 1767315661500
            """)
    void readsTheWorkersClock(String call, String expected) {
        assertThat(over("int", "time:" + call + " AS v", "")
                        .at(90_061_500)
                        .send("S", 1)
                        .rows())
                .containsExactly(expected);
    }

    @TestFactory
    List<DynamicTest> readsDates() {
        return List.of(
                gives("time:date('2014/11/11 13:23:44', 'yyyy/MM/dd HH:mm:ss')", "2014-11-11"),
                gives("time:date(" + DATE + ")", "2014-11-11"),
                gives("time:date('13:23:44', 'HH:mm:ss')", "1970-01-01"),
                gives("time:date('5 Mar 69', 'd MMM yy')", "2069-03-05"),
                gives("time:date('5 March 70', " + sent("'d MMM yy'") + ")", "1970-03-05"),
                gives("time:date('1582-10-10')", "1582-10-10"),
                gives("time:dayOfWeek('2014/12/11', 'yyyy/MM/dd')", "Thursday"),
                gives("time:dayOfWeek(" + DATE + ")", "Tuesday"),
                gives("time:timestampInMilliseconds('2007-11-30 10:30:19', 'yyyy-MM-dd HH:mm:ss')", 1_196_418_619_000L),
                gives("time:timestampInMilliseconds('2007-11-30 10:30:19.007')", 1_196_418_619_007L),
                gives("time:timestampInMilliseconds('1970-01-02')", 86_400_000L),
                gives("time:timestampInMilliseconds('00:01:01.500')", 61_500L),
                gives("time:timestampInMilliseconds('01:00:00')", 3_600_000L),
                gives("time:timestampInMilliseconds('1970-01-01T06:00+05:30', \"yyyy-MM-dd'T'HH:mmXXX\")", 1_800_000L),
                gives("time:timestampInMilliseconds('1970-01-01 CST', 'yyyy-MM-dd z')", 21_600_000L),
                gives("time:timestampInMilliseconds('1970-01-01 GMT', 'yyyy-MM-dd z')", 0L),
                gives("time:timestampInMilliseconds('1970-01-01 -0100', 'yyyy-MM-dd Z')", 3_600_000L),
                fails(
                        "time:date('2014-02-30')",
                        "time:date: the string \"2014-02-30\" is not a date of the form yyyy-MM-dd HH:mm:ss.SSS"),
                fails("time:date('2014-11-11 and more', 'yyyy-MM-dd')", "is not a date of the form yyyy-MM-dd"),
                fails("time:date(str:repeat('1', 201), 'y')", "is not a date"),
                fails("time:date('10000-01-01')", "outside the years 1 to 9999"),
                fails("time:date('1', " + sent("'q'") + ")", "'q' is not a date format"),
                fails("time:date('1', str:repeat('y', 201))", "at most 200 characters"),
                refused("time:date('1', 'yyyy-qq')", "'yyyy-qq' is not a date format"),
                refused("time:currentTimestamp('Mars')", "there is no time zone 'Mars'"));
    }

    @TestFactory
    List<DynamicTest> writesDates() {
        return List.of(
                gives("time:dateFormat('2014/11/11 13:23:44', 'mm:ss', 'yyyy/MM/dd HH:mm:ss')", "23:44"),
                gives(
                        "time:dateFormat('2014-11-11 13:23:44', 'EEE d MMMM h a u z Z')",
                        "Tue 11 November 1 PM 2 UTC +0000"),
                gives("time:dateFormat(1415692424000L, 'yyyy-MM-dd HH:mm')", "2014-11-11 07:53"),
                gives("time:dateFormat(-1, 'yyyy SSS')", "1969 999"),
                fails("time:dateFormat(1415692424000000L, 'yyyy')", "outside the years 1 to 9999"),
                refused("time:dateFormat(1L, 'i')", "is not a date format"));
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            second, 2014-11-11 13:23:46.657, 2014-11-11 13:23:42.657, 44
            MINUTE, 2014-11-11 13:25:44.657, 2014-11-11 13:21:44.657, 23
            HOUR, 2014-11-11 15:23:44.657, 2014-11-11 11:23:44.657, 13
            DAY, 2014-11-13 13:23:44.657, 2014-11-09 13:23:44.657, 11
            WEEK, 2014-11-25 13:23:44.657, 2014-10-28 13:23:44.657, 46
            MONTH, 2015-01-11 13:23:44.657, 2014-09-11 13:23:44.657, 11
            QUARTER, 2015-05-11 13:23:44.657, 2014-05-11 13:23:44.657, 4
            YEAR, 2016-11-11 13:23:44.657, 2012-11-11 13:23:44.657, 2014
            """)
    void addsSubtractsAndExtractsEachUnit(String unit, String later, String earlier, int part) {
        assertThat(Run.evaluate("time:dateAdd(" + DATE + ", 2, '" + unit + "')"))
                .isEqualTo(later);
        assertThat(Run.evaluate("time:dateSub(" + DATE + ", 2, '" + unit + "')"))
                .isEqualTo(earlier);
        assertThat(Run.evaluate("time:extract('" + unit + "', " + DATE + ")")).isEqualTo(part);
        assertThat(Run.evaluate("time:extract(1415712224657L, '" + unit + "')")).isEqualTo(part);
    }

    @TestFactory
    List<DynamicTest> shiftsAndCompares() {
        return List.of(
                gives("time:dateAdd('31/01/2024', 1, 'MONTH', 'dd/MM/yyyy')", "29/02/2024"),
                gives("time:dateSub('01/03/2023', 1, 'DAY', 'dd/MM/yyyy')", "28/02/2023"),
                gives("time:dateAdd('2020-07-01 10 PDT', 1, 'HOUR', 'yyyy-MM-dd HH z')", "2020-07-01 18 UTC"),
                gives("time:dateAdd(1415712224000L, 1, 'HOUR')", "1415715824000"),
                gives("time:dateSub(1415715824000L, 1, 'HOUR')", "1415712224000"),
                fails("time:dateAdd(0L, 2147483647, 'YEAR')", "outside the years 1 to 9999"),
                fails("time:dateSub(0L, 1970, 'YEAR')", "outside the years 1 to 9999"),
                refused("time:dateAdd(" + DATE + ", 1, 'EON')", "there is no unit 'EON'"),
                gives("time:dateDiff('2014-11-13 13:23:44', '2014-11-9 13:23:44')", 4L),
                gives("time:dateDiff('2014-11-09 13:00:01', '2014-11-11 13:00:00')", -1L),
                gives("time:dateDiff('11.11.2014', '2014/11/09', 'dd.MM.yyyy', 'yyyy/MM/dd')", 2L),
                gives("time:dateDiff(1415692424000L, 1412841224000L)", 33L));
    }

    @TestFactory
    List<DynamicTest> extractsByFormatAndLocale() {
        return List.of(
                gives("time:extract('YEAR', '2019/11/11', 'yyyy/MM/dd')", 2019),
                gives("time:extract('MONTH', '3 août 2020', 'd MMMM yyyy', 'fr_FR')", 8),
                gives("time:extract('WEEK', '2021-01-03')", 2),
                gives("time:extract('WEEK', '2021-01-03', 'yyyy-MM-dd', 'fr_FR')", 53),
                gives("time:extract(1609632000000L, 'WEEK', 'fr_FR')", 53),
                gives("time:extract('HOUR', 1394556804000L)", 16),
                refused("time:extract(0L, 'WEEK', 'xx_YY')", "there is no locale 'xx_YY'"));
    }

    @TestFactory
    Stream<DynamicTest> givesNullForNull() {
        return Stream.of(
                        "date(noString)",
                        "date('1', noString)",
                        "dateAdd(noString, 1, 'DAY')",
                        "dateAdd(0L, noInt, 'DAY')",
                        "dateSub(noLong, 1, 'DAY')",
                        "dateDiff(noString, '2014-11-11')",
                        "dateDiff(0L, noLong)",
                        "dateFormat(noString, 'y')",
                        "dateFormat(0L, noString)",
                        "dayOfWeek(noString)",
                        "extract('DAY', noString)",
                        "extract(noLong, 'DAY')",
                        "timestampInMilliseconds(noString)")
                .map(call -> gives("time:" + call, null));
    }
}
