package dev.weir.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.streamql.plan.Granularity;
import dev.weir.testing.Run;
import dev.weir.testing.Timeline;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AggregationsTest {
    private static final String TRADES = """
            CREATE STREAM Trades (symbol string, price double, at %s);
            CREATE STREAM Ask (start string, stop string, unit string);
            CREATE AGGREGATION A %s
            SELECT symbol, count() AS n, sum(price) / count() AS mean, price AS latest FROM Trades GROUP BY symbol AGGREGATE BY at EVERY sec ... year;
            INSERT INTO Out SELECT time:dateFormat(AGG_TIMESTAMP, 'yyyy-MM-dd HH:mm:ss') AS period, symbol, n, mean, latest FROM Ask JOIN A %s PER unit;
            """;

    private static Run trades(String range) {
        return Run.of(TRADES.formatted("string", "", range))
                .send("Trades", "a", 10.0, "2024-02-29 23:59:59")
                .send("Trades", "a", 30.0, "2024-03-01 05:30:00 +05:30")
                .send("Trades", "b", 5.0, "2024-12-31 23:00:00 -02:00")
                .send("Trades", "a", 2.0, "2024-02-01 00:00:00");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2024-**-** **:**:**        | years   | 2024-01-01 00:00:00,a,3,14.0,30.0
            2025-**-** **:**:**        | YEAR    | 2025-01-01 00:00:00,b,1,5.0,5.0
            2024-**-** **:**:**        | months  | 2024-02-01 00:00:00,a,2,6.0,10.0;2024-03-01 00:00:00,a,1,30.0,30.0
            2024-02-29 **:**:**        | days    | 2024-02-29 00:00:00,a,1,10.0,10.0
            2024-03-01 **:**:** +01:00 | hours   | 2024-02-29 23:00:00,a,1,10.0,10.0;2024-03-01 00:00:00,a,1,30.0,30.0
            2024-02-29 23:**:**        | min     | 2024-02-29 23:59:00,a,1,10.0,10.0
            2024-02-29 23:59:59        | seconds | 2024-02-29 23:59:59,a,1,10.0,10.0
            """)
    void periodsFollowTheGmtCalendarAndTakeLateEvents(String within, String unit, String rows) {
        assertThat(String.join(
                        ";",
                        trades("WITHIN start").send("Ask", within, null, unit).rows()))
                .isEqualTo(rows);
    }

    @Test
    void aRangeIncludesItsStartButNotItsEnd() {
        assertThat(trades("ON symbol == 'a' WITHIN start, stop")
                        .send("Ask", "2024-02-01 00:00:00", "2024-03-01 00:00:00", "days")
                        .column("period"))
                .containsExactly("2024-02-29 00:00:00", "2024-02-01 00:00:00");
    }

    @Test
    void aBadTimeOrUnitFailsItsEventAlone() {
        Run run = trades("WITHIN start")
                .send("Trades", "a", 1.0, "2024-02-30 00:00:00")
                .send("Trades", "a", 1.0, null)
                .send("Ask", "2024-**-01 **:**:**", null, "days")
                .send("Ask", "2024-**-** **:**:**", null, "weeks")
                .send("Ask", "2024-**-** **:**:**", null, "years");
        assertThat(run.failures())
                .satisfiesExactly(
                        cause -> assertThat(cause).startsWith("'2024-02-30 00:00:00' is not a time"),
                        cause -> assertThat(cause).endsWith("but this is null"),
                        cause -> assertThat(cause).startsWith("'2024-**-01 **:**:**' is not a time"),
                        cause -> assertThat(cause).endsWith("and not by 'weeks'"));
        assertThat(run.rows()).containsExactly("2024-01-01 00:00:00,a,3,14.0,30.0");
    }

    /** The event is so many hours old at the first purge, which is after 15 minutes unless told otherwise. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                                      | 1    | minutes hours days months years
            ``                                                      | 25   | hours days months years
            ``                                                      | 721  | days months years
            ``                                                      | 8800 | months years
            WITH (purge.enable='false')                             | 8800 | seconds minutes hours days months years
            WITH (purge.interval='1 hour')                          | 25   | seconds minutes hours days months years
            WITH (purge.retentionPeriod.sec='all', purge.retentionPeriod.min='2 hours') | 3 | seconds hours days months years
            WITH (purge.retentionPeriod.min='1 min')                | 3    | minutes hours days months years
            WITH (purge.retention.period='40 days')                 | 25   | seconds minutes hours days months years
            """)
    void purgingKeepsEachGranularityForItsRetention(String options, int hours, String kept) {
        long purge = Duration.ofMinutes(15).toMillis();
        Run run = Run.of(TRADES.formatted("long", options, "WITHIN 0, 99999999999999"))
                .send("Trades", "a", 1.0, Run.START + purge - hours * 3_600_000L)
                .at(purge);
        assertThat(Stream.of(Granularity.values())
                        .map(Granularity::toString)
                        .filter(unit -> run.rows().size()
                                < run.send("Ask", null, null, unit).rows().size()))
                .containsExactly(kept.split(" ", -1));
    }

    @Test
    void theOlderDialectAggregatesByArrivalAndAJoinSeesItsOwnEvent() {
        assertThat(Timeline.rows("""
                        @store(type='c8db') @purge(enable='true', interval='10 sec', @retentionPeriod(sec='120 sec', hours='all'))
                        define aggregation G from A[v > 0] select sum(v) as total aggregate every sec, hour;
                        from A join G within '2026-**-** **:**:**' per 'seconds' select AGG_TIMESTAMP % 10000 as period, total insert into Out;
                        """, "5:A:a,1 6:A:a,-7 999:A:a,2 1000:A:a,4"))
                .isEqualTo("5:0,1 6:0,1 999:0,3 1000:0,3 1000:1000,4");
    }
}
