package dev.weir.function.streamingml;

import static dev.weir.function.Refusals.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.weir.function.LibraryRun;
import dev.weir.testing.Run;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BayesianRegressionTest {
    private static final double NOISE = 5000;

    private static String worker(String training, String asking) {
        return "CREATE STREAM S (price double, area double, age int);"
                + "INSERT INTO Losses SELECT loss FROM S[not(price is null)]#streamingml:updateBayesianRegression('m', price, "
                + training + " area, age);"
                + "INSERT INTO Out SELECT prediction, confidence FROM S[price is null]#streamingml:bayesianRegression('m', "
                + asking + " area, age)";
    }

    private static double price(double area, int age) {
        return 50_000 + 200 * area - 3000 * age;
    }

    private static void teach(int examples, Consumer<Object[]> model) {
        Random chance = new Random(5);
        for (int i = 0; i < examples; i++) {
            double area = chance.nextDouble(1000, 3000);
            int age = chance.nextInt(50);
            model.accept(new Object[] {price(area, age) + NOISE * chance.nextGaussian(), area, age});
        }
    }

    private static LibraryRun trained(String training, String asking, int examples) {
        LibraryRun run = new LibraryRun(LearningFunctions.ALL, worker(training, asking));
        teach(examples, run::send);
        return run;
    }

    private static double deviation(LibraryRun run, double area) {
        List<String> rows = run.send(null, area, 25).rows();
        String last = rows.get(rows.size() - 1);
        return 1 / Double.parseDouble(last.substring(last.indexOf(',') + 1));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "2,", "'nadam',", "0.02,", "3, 'RMSPROP',", "2, 0.1,", "'SGD', 0.1,", "2, 'ADAGRAD', 0.3,"})
    void learnsALinearRuleAndItsNoiseInAnyUnits(String settings) {
        LibraryRun run =
                trained(settings, "", 5000).restart().send(null, 1200.0, 40).send(null, 2800.0, 5);
        assertThat((Double) run.firstColumn().get(0)).isCloseTo(price(1200, 40), within(NOISE));
        assertThat((Double) run.firstColumn().get(1)).isCloseTo(price(2800, 5), within(NOISE));
        assertThat(deviation(run, 2000)).isCloseTo(NOISE, withinPercentage(30));
    }

    @Test
    void eachSettingChangesTheTraining() {
        assertThat(Stream.of("", "2,", "0.02,", "'NADAM',", "'RMSPROP',", "'ADAGRAD',", "'SGD',")
                        .map(settings ->
                                trained(settings, "", 50).send(null, 1200.0, 40).rows()))
                .doesNotHaveDuplicates();
        assertThat(trained("1, 'ADAM', 0.05,", "1000,", 50)
                        .send(null, 1200.0, 40)
                        .rows())
                .isEqualTo(trained("", "", 50).send(null, 1200.0, 40).rows());
    }

    @Test
    void isLessSureFarFromWhatItHasSeen() {
        LibraryRun run = trained("", "", 1000);
        assertThat(deviation(run, 200_000)).isGreaterThan(3 * deviation(run, 2000));
    }

    @Test
    void moreSamplesEstimateTheDeviationMoreClosely() {
        double best = deviation(trained("", "100000,", 100), 2000);
        assertThat(Math.abs(deviation(trained("", "1000,", 100), 2000) - best))
                .isLessThan(Math.abs(deviation(trained("", "2,", 100), 2000) - best));
    }

    @Test
    void theLossFallsAndRestoresChangeNothing() {
        Run run = Run.of(worker("", ""));
        teach(400, example -> run.send("S", example));
        double[] losses =
                run.column("loss").stream().mapToDouble(Double.class::cast).toArray();
        assertThat(Arrays.stream(losses, 350, 400).sum())
                .isLessThan(Arrays.stream(losses, 0, 50).sum() - 50);
        assertThat(run.send("S", null, 1200.0, 40).rows("Out"))
                .isEqualTo(trained("", "", 400).send(null, 1200.0, 40).rows());
    }

    @Test
    void aBadExampleTeachesNothing() {
        LibraryRun run = trained("", "", 50)
                .send(Double.NaN, 1.0, 1)
                .send(1.0, 1.0, null)
                .send(null, 1200.0, 40);
        assertThat(run.rows())
                .isEqualTo(trained("", "", 50).send(null, 1200.0, 40).rows());
        assertThat(run.failures())
                .containsExactly(
                        "streamingml:updateBayesianRegression: model.target must be from -1e100 to 1e100, but is NaN",
                        "streamingml:updateBayesianRegression: feature 2 is null");
    }

    @Test
    void refusesBadSettings() {
        assertThat(refusal(worker("'LBFGS',", ""))).contains("must be one of [ADAM, NADAM, RMSPROP, ADAGRAD, SGD]");
        assertThat(refusal(worker("0,", ""))).contains("model.samples must be from 1 to 1000");
        assertThat(refusal(worker("", "0,"))).contains("prediction.samples must be from 1 to 100000");
    }
}
