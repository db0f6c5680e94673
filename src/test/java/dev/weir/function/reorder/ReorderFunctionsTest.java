package dev.weir.function.reorder;

import static dev.weir.function.Refusals.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.function.LibraryRun;
import dev.weir.testing.Run;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReorderFunctionsTest {
    private static String worker(String call) {
        return "CREATE STREAM S (t long, v double); INSERT INTO Out SELECT t FROM S#reorder:" + call;
    }

    private static Run run(String call, long... timestamps) {
        Run run = Run.of(worker(call));
        Arrays.stream(timestamps).forEach(timestamp -> run.send("S", timestamp, 1.0));
        return run;
    }

    @Test
    void holdsEventsForTheLongestDelaySeen() {
        // 7 comes 3 late, so from then on an event waits for one that is 3 later.
        Run run = run("kslack(t)", 10, 7, 13, 11, 12, 15);
        assertThat(run.column("t")).containsExactly(10L, 7L, 11L, 12L);
        assertThat(run.at(1_000_000).send("S", 18L, 1.0).column("t")).containsExactly(10L, 7L, 11L, 12L, 13L, 15L);
    }

    @Test
    void keepsEventsOfOneTimestampInOrderAndGivesEachItsOwnRow() {
        Run run = Run.of(
                "CREATE STREAM S (t long, v double); INSERT INTO Out SELECT t, sum(v) AS total FROM S#reorder:kslack(t)");
        run.send("S", 10L, 0.0)
                .send("S", 5L, 0.0)
                .send("S", 12L, 1.0)
                .send("S", 12L, 2.0)
                .send("S", 11L, 4.0)
                .send("S", 20L, 8.0);
        assertThat(run.rows()).containsExactly("10,0.0", "5,0.0", "11,4.0", "12,5.0", "12,7.0");
    }

    @Test
    void aTimeoutReleasesAnEventAndAllBeforeIt() {
        Run run = run("kslack(t, 5000)", 100, 50, 120)
                .at(1000)
                .send("S", 110L, 1.0)
                .send("S", 130L, 1.0)
                .at(10_000);
        assertThat(run.timedRows()).containsExactly("0: 100", "0: 50", "5000: 110", "5000: 120", "6000: 130");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            kslack(t, false)                   | 100 50
            kslack(t, true)                    | 100
            kslack(t, 10, true)                | 100 110 120
            kslack(t, -1, 5)                   | 100 50 110
            kslack(t, -1, 5, true)             | 100 110
            akslack(t, v)                      | 100 50
            akslack(t, v, 20)                  | 100 50
            akslack(t, v, 20, 10)              | 100 50 110 120
            akslack(t, v, 20, -1, 5)           | 100 50 110
            akslack(t, v, 20, -1, 5, true)     | 100 110
            """)
    void honoursEachOption(String call, String expected) {
        assertThat(String.join(" ", run(call, 100, 50, 120, 110).at(10).rows())).isEqualTo(expected);
    }

    /** Twenty events, of which one is 500 late, and then three in order. */
    private static List<String> afterOneStraggler(String call) {
        long[] timestamps =
                LongStream.rangeClosed(1001, 1023).map(t -> t == 1002 ? 501 : t).toArray();
        return run(call, timestamps).rows();
    }

    @Test
    void akslackStopsWaitingForStragglersThatTheErrorAllows() {
        // margin = sqrt(0.5 / 0.5 * 20) / 20 = 0.224, and p + margin * sqrt(p) = 0.2 gives p = 0.12: 2 of 20 may be
        // late.
        assertThat(afterOneStraggler("akslack(t, v, 20, -1, 9999, false, 0.2, 0.5)"))
                .hasSize(23)
                .endsWith("1023");
    }

    @Test
    void akslackKeepsWaitingIfTheErrorOrTheConfidenceIsStrict() {
        assertThat(afterOneStraggler("akslack(t, v, 20, -1, 9999, false, 0.03, 0.5)"))
                .containsExactly("1001", "501");
        assertThat(afterOneStraggler("akslack(t, v, 20, -1, 9999, false, 0.2, 0.99)"))
                .containsExactly("1001", "501");
    }

    @Test
    void akslackKeepsWaitingIfOneValueCanSwayTheSum() {
        Run run = Run.of(worker("akslack(t, v, 20, -1, 9999, false, 0.2, 0.5)"));
        LongStream.rangeClosed(1001, 1023).forEach(t -> run.send("S", t == 1002 ? 501 : t, t == 1005 ? 1e6 : 1));
        assertThat(run.rows()).containsExactly("1001", "501");
    }

    @Test
    void aBadEventFailsAloneAndANullFieldIsNotBad() {
        Run run = Run.of(worker("akslack(t, v)"))
                .send("S", null, 1.0)
                .send("S", 9L, Double.NaN)
                .send("S", 1L, null);
        assertThat(run.rows()).containsExactly("1");
        assertThat(run.failures())
                .containsExactly(
                        "reorder:akslack: timestamp is null",
                        "reorder:akslack: correlation.field must be from -1e100 to 1e100, but is NaN");
    }

    @Test
    void passesOnTheEarliestOnceAWildTimestampHasFilledIt() {
        LibraryRun run = new LibraryRun(ReorderFunctions.ALL, worker("kslack(t)"))
                .send(1L, 1.0)
                .send(Long.MIN_VALUE, 1.0);
        LongStream.range(2, Reordering.MOST_HELD + 4).forEach(t -> run.send(t, 1.0));
        assertThat(run.firstColumn()).containsExactly(1L, Long.MIN_VALUE, 2L, 3L);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            kslack(t, -2)                               | the time must be from 1 millisecond
            kslack(t, 10, -1)                           | max.k must not be negative
            akslack(t, v, 14)                           | batch.size must be from 15 to 1000000
            akslack(t, v, 20, -1, 5, true, 0, 0.5)      | error.threshold must be above 0 and below 1
            akslack(t, v, 20, -1, 5, true, 0.1, 1)      | confidence.level must be above 0 and below 1
            """)
    void refusesBadConstants(String call, String problem) {
        assertThat(refusal(worker(call))).contains(problem);
    }
}
