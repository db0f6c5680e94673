package dev.weir.engine;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.engine.event.Values;
import dev.weir.testing.Run;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AggregatesTest {
    private static Run over(String window, String columns) {
        return Run.of("CREATE STREAM S (k string, v double); INSERT ALL EVENTS INTO Out SELECT " + columns
                + " FROM S WINDOW " + window);
    }

    @Test
    void aSlidingSumKeepsNoTraceOfValuesThatHaveLeft() {
        Run run = over("SLIDING_LENGTH(2)", "sum(v) AS total, stdDev(v) AS spread");
        for (double extreme : new double[] {1e20, -Double.MAX_VALUE, Double.POSITIVE_INFINITY, Double.NaN}) {
            run.send("S", "a", extreme)
                    .send("S", "a", extreme)
                    .send("S", "a", 0.25)
                    .send("S", "a", 0.75);
            assertThat(run.rows()).endsWith("1.0,0.25");
        }
        assertThat(run.rows()).contains("-Infinity,0.0", "Infinity,NaN", "NaN,NaN");
    }

    @Test
    void slidingAggregatesAgreeWithAFreshCountOfTheWindow() {
        Run run = over(
                "SLIDING_LENGTH(7)",
                "sum(v) AS total, min(v) AS lo, max(v) AS hi, distinctCount(v) AS kinds, frequency(v) AS same");
        Random random = new Random(3);
        List<Double> sent = new ArrayList<>();
        for (int i = 0; i < 400; i++) {
            double value = random.nextInt(9) * Math.pow(10, random.nextInt(3) * 9 - 9);
            sent.add(value);
            List<Double> window = sent.subList(Math.max(0, i - 6), i + 1);
            double exact = window.stream()
                    .map(BigDecimal::new)
                    .reduce(BigDecimal.ZERO, BigDecimal::add)
                    .doubleValue();
            assertThat((Double) run.send("S", "a", value).column("total").get(i))
                    .isBetween(Math.nextDown(exact), Math.nextUp(exact));
            assertThat(run.rows().get(i))
                    .endsWith(Stream.of(
                                    Collections.min(window),
                                    Collections.max(window),
                                    new HashSet<>(window).size(),
                                    Collections.frequency(window, value))
                            .map(Values::text)
                            .collect(joining(",")));
        }
    }

    @Test
    void nullsAreCountedButNotSummedAndAnEmptyWindowGivesNull() {
        assertThat(over(
                                "SLIDING_TIME(10)",
                                "count(v) AS n, sum(v) AS total, avg(v) AS mean, min(k) AS first, maxForever(v) AS record")
                        .send("S", null, null)
                        .send("S", "b", 4.0)
                        .send("S", "a", null)
                        .at(10)
                        .rows())
                .containsExactly("1,null,null,null,null", "2,4.0,4.0,b,4.0", "3,4.0,4.0,a,4.0", "0,null,null,null,4.0");
    }

    @Test
    void foreverOutlastsATumblingWindow() {
        assertThat(over("TUMBLING_LENGTH(1)", "minForever(v) AS lo, min(v) AS now")
                        .send("S", "a", 1.0)
                        .send("S", "a", 5.0)
                        .rows())
                .containsExactly("1.0,1.0", "1.0,5.0");
    }

    @Test
    void anAggregateOfTheEventsTimeLetsGoOfItWhenItExpires() {
        assertThat(over("SLIDING_TIME(10)", "min(eventTimestamp()) - " + Run.START + " AS oldest")
                        .send("S", "a", 0.0)
                        .at(4)
                        .send("S", "a", 0.0)
                        .at(20)
                        .timedRows())
                .containsExactly("0: 0", "4: 0", "10: 4", "14: null");
    }

    @Test
    void havingJudgesTheWholeBatchAndNotItsRunningValues() {
        Run run = over("TUMBLING_TIME(10) HAVING n == 1", "count() AS n");
        assertThat(run.send("S", "a", 0.0)
                        .send("S", "a", 0.0)
                        .at(10)
                        .send("S", "a", 0.0)
                        .at(20)
                        .timedRows())
                .containsExactly("20: 1");
    }

    @Test
    void aWindowKeepsItsStepThroughASilence() {
        assertThat(over("TUMBLING_TIME(10)", "k")
                        .at(3)
                        .send("S", "a", 0.0)
                        .at(1000)
                        .send("S", "b", 0.0)
                        .at(2000)
                        .timedRows())
                .containsExactly("13: a", "23: a", "1003: b", "1013: b");
    }

    @Test
    void nullsSortLastInBothDirections() {
        assertThat(Run.of(
                                "CREATE STREAM S (k string, v int); INSERT INTO Out SELECT k FROM S WINDOW TUMBLING_LENGTH(3) ORDER BY v DESC")
                        .send("S", "a", 1)
                        .send("S", "b", null)
                        .send("S", "c", 3)
                        .rows())
                .containsExactly("c", "a", "b");
    }
}
