package dev.weir.function.streamingml;

import static dev.weir.function.Refusals.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.function.LibraryRun;
import dev.weir.testing.Run;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KMeansTest {
    private static final double[][] CENTRES = {{0, 0}, {10, 10}, {-10, 20}};

    private static String worker(String call) {
        return "CREATE STREAM S (x double, y double); INSERT INTO Out SELECT closestCentroidCoordinate1 AS cx,"
                + " closestCentroidCoordinate2 AS cy, euclideanDistanceToClosestCentroid AS d FROM S#streamingml:"
                + call;
    }

    private static Run onALine(String call, double... xs) {
        Run run = Run.of(worker(call));
        Arrays.stream(xs).forEach(x -> run.send("S", x, 0.0));
        return run;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "kMeansMiniBatch(3, 0.2, 10, 30, x, y)",
                "kMeansMiniBatch(3, x, y)",
                "kMeansIncremental(3, 0.05, x, y)"
            })
    void recoversKnownClustersWhereverRestoresFall(String call) {
        Run run = Run.of(worker(call));
        LibraryRun unbroken = new LibraryRun(LearningFunctions.ALL, worker(call));
        Random chance = new Random(7);
        for (int i = 0; i < 300; i++) {
            Object[] point = {CENTRES[i % 3][0] + chance.nextGaussian(), CENTRES[i % 3][1] + chance.nextGaussian()};
            run.send("S", point);
            unbroken.send(point);
        }
        assertThat(run.rows()).isEqualTo(unbroken.rows());
        for (double[] centre : CENTRES) {
            List<Object> distances = run.send("S", centre[0], centre[1]).column("d");
            assertThat((Double) distances.get(distances.size() - 1)).isLessThan(0.8);
        }
    }

    @Test
    void theFirstBatchOnlyTrainsAndLaterOnesAreBlendedIn() {
        // The first batch has means 1 and 11. The second has 5 and 15, so the model moves to 2 and 12.
        Run run = onALine("kMeansMiniBatch(2, 0.25, 10, 4, x, y)", 0, 2, 10, 12, 5, 5, 14, 16, 0, 20);
        assertThat(run.column("cx")).containsExactly(1.0, 1.0, 11.0, 11.0, 2.0, 12.0);
        assertThat(run.column("d")).containsExactly(4.0, 4.0, 3.0, 5.0, 2.0, 8.0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1             | 20 | 1.0
            1, 0.5        | 20 | 50.0
            1, 7          | 20 | 1.0
            1, 0.5, 7     | 20 | 50.0
            1, 7, 5       | 5  | 1.0
            1, 0.5, 7, 5  | 5  | 50.0
            1, 1, 7, 5    | 5  | 100.0
            """)
    void readsEachFormOfItsSettings(String settings, int batch, double centroid) {
        double[] xs = IntStream.rangeClosed(0, 2 * batch)
                .mapToDouble(i -> i < batch ? 0 : 100)
                .toArray();
        assertThat(onALine("kMeansMiniBatch(" + settings + ", x, y)", xs).column("cx"))
                .hasSize(batch + 1)
                .startsWith(0.0)
                .endsWith(centroid);
    }

    @Test
    void stopsAtTheMaximumOfIterations() {
        // From 0 and 10, one iteration puts 6 with 20 and 40, and the second moves it to the other cluster.
        double[] xs = {0, 0, 10, 10, 0, 6, 20, 40, 0};
        assertThat(onALine("kMeansMiniBatch(2, 1.0, 1, 4, x, y)", xs).column("cx"))
                .endsWith(0.0);
        assertThat(onALine("kMeansMiniBatch(2, 1.0, 2, 4, x, y)", xs).column("cx"))
                .endsWith(3.0);
    }

    @Test
    void findsTheMissingCentroidsOnceThePointsDiffer() {
        assertThat(onALine("kMeansMiniBatch(2, 5, 2, x, y)", 1, 1, 9, 1, 8).column("cx"))
                .containsExactly(1.0, 1.0, 9.0);
    }

    @Test
    void incrementalStartsFromTheFirstDistinctPoints() {
        Run run = Run.of(worker("kMeansIncremental(2, 0.5, x, y)"));
        run.send("S", 0.0, 0.0).send("S", 0.0, 0.0).send("S", 50.0, 50.0).send("S", 6.0, 8.0);
        assertThat(run.rows()).containsExactly("0.0,0.0,0.0", "0.0,0.0,0.0", "50.0,50.0,0.0", "3.0,4.0,5.0");
        assertThat(onALine("kMeansIncremental(1, x, y)", 0, 100).column("cx")).containsExactly(0.0, 1.0);
    }

    @Test
    void takesAnyNumberOfFeaturesOfAnyType() {
        Run run = Run.of(
                "CREATE STREAM S (a int, b long, c float); INSERT INTO Out SELECT * FROM S#streamingml:kMeansIncremental(1, a, b, c)");
        assertThat(run.send("S", 1, 2L, 3f).rows()).containsExactly("1,2,3.0,0.0,1.0,2.0,3.0");
    }

    @Test
    void aBadFeatureFailsItsEventAndTeachesNothing() {
        Run run = Run.of(worker("kMeansMiniBatch(1, 5, 2, x, y)"))
                .send("S", 1.0, null)
                .send("S", 1e200, 0.0);
        assertThat(run.send("S", 1.0, 0.0)
                        .send("S", 3.0, 0.0)
                        .send("S", 2.0, 1.0)
                        .rows())
                .containsExactly("2.0,0.0,1.0");
        assertThat(run.failures())
                .containsExactly(
                        "streamingml:kMeansMiniBatch: feature 2 is null",
                        "streamingml:kMeansMiniBatch: feature 1 must be from -1e100 to 1e100, but is 1.0E200");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            kMeansMiniBatch(0, x, y)                | no.of.clusters must be from 1 to 1000
            kMeansIncremental(2, 1.5, x, y)         | decay.rate must be from 0 to 1
            kMeansMiniBatch(2, 0, x, y)             | maximum.iterations must be from 1
            kMeansMiniBatch(2, 5, 0, x, y)          | no.of.events.to.retrain must be from 1
            kMeansMiniBatch(1000, 1000, 1000, x, y) | must be at most 1000000000
            kMeansMiniBatch(2, 10, 0.5, x, y)       | feature 1 is a constant
            """)
    void refusesBadSettings(String call, String problem) {
        assertThat(refusal(worker(call))).contains(problem);
    }

    @Test
    void refusesTooManyFeatures() {
        assertThat(refusal(worker("kMeansIncremental(2" + ", x".repeat(501) + ")")))
                .contains("at most 500 features");
    }
}
