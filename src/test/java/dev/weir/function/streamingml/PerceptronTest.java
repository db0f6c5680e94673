package dev.weir.function.streamingml;

import static dev.weir.function.Refusals.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weir.testing.Run;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PerceptronTest {
    /** The query that uses the model comes before the one that trains it. */
    private static String worker(String training, String asking) {
        return """
                CREATE STREAM Train (label bool, word string, x double, y double);
                CREATE STREAM Ask (x double, y double);
                INSERT INTO Out SELECT prediction, confidenceLevel FROM Ask#streamingml:perceptronClassifier(""" + asking + """
                );
                INSERT INTO Weights SELECT featureWeight1, featureWeight2
                FROM Train#streamingml:updatePerceptronClassifier(""" + training + ")";
    }

    @Test
    void learnsALineThatMissesTheOrigin() {
        Run run = Run.of(worker("'m', label, x, y", "'m', x, y"));
        Random chance = new Random(3);
        for (int i = 0; i < 600; i++) {
            double x = chance.nextDouble(-3, 3);
            double y = chance.nextDouble(-3, 3);
            if (Math.abs(2 * x - y - 2) > 0.3) {
                run.send("Train", 2 * x - y > 2, null, x, y);
            }
        }
        run.send("Ask", 2.0, 1.0)
                .send("Ask", 0.0, -3.0)
                .send("Ask", 0.5, 0.0)
                .send("Ask", 2.0, 3.0)
                .send("Ask", -2.0, -2.0);
        assertThat(run.column("prediction")).endsWith(true, true, false, false, false);
    }

    @Test
    void movesItsWeightsOnlyOnAMistake() {
        Run run = Run.of(worker("'m', word, 0.5, x, y", "'m', x, y"));
        run.send("Train", null, "TRUE", 2.0, 4.0)
                .send("Train", null, "true", 1.0, 1.0)
                .send("Train", null, "false", 4.0, 2.0);
        assertThat(run.rows()).containsExactly("1.0,2.0", "1.0,2.0", "-1.0,1.0");
        assertThat(Run.of(worker("'m', label, x, y", "'m', x, y"))
                        .send("Train", true, null, 1.0, 2.0)
                        .rows())
                .containsExactly("0.1,0.2");
    }

    /** The score is 1 + 2 + 1 for the intercept. The logistic of 4 is 0.98201, and that of 1 is 0.73106. */
    @ParameterizedTest
    @CsvSource({
        "'', true, 0.98201",
        "'-5.0,', false, 0.73106",
        "'-3.0, 0.7,', true, 0.73106",
        "'-3.0, 0.8,', false, 0.26894"
    })
    void appliesTheBiasAndTheThreshold(String settings, boolean prediction, double confidence) {
        Run run = Run.of(worker("'m', label, 1.0, x, y", "'m', " + settings + " x, y"));
        run.send("Train", true, null, 1.0, 2.0).send("Ask", 1.0, 1.0);
        assertThat(run.column("prediction")).endsWith(prediction);
        assertThat((Double) run.column("confidenceLevel").get(1)).isCloseTo(confidence, within(1e-5));
    }

    @Test
    void aModelBelongsToItsWorker() {
        String worker = worker("'m', label, x, y", "'m', x, y");
        Run.of(worker).send("Train", true, null, 1.0, 1.0);
        assertThat(Run.of(worker).send("Ask", 1.0, 1.0).rows()).containsExactly("false,0.5");
    }

    @Test
    void failsABadLabelAndAModelThatNothingTrains() {
        Run run = Run.of(worker("'m', word, x, y", "'other', x, y"));
        run.send("Train", null, "maybe", 1.0, 1.0)
                .send("Train", null, null, 1.0, 1.0)
                .send("Ask", 1.0, 1.0);
        assertThat(run.failures())
                .containsExactly(
                        "streamingml:updatePerceptronClassifier: model.label must be true or false, but is the string \"maybe\"",
                        "streamingml:updatePerceptronClassifier: model.label is null",
                        "streamingml:perceptronClassifier: no query of this worker trains a model of that name");
    }

    @Test
    void refusesBadSettingsAndAMismatchOfFeatures() {
        assertThat(refusal(worker("'m', label, x, y", "'m', x"))).contains("another call gives the perceptron 'm'");
        assertThat(refusal(worker("'m', label, 0.0, x, y", "'m', x, y"))).contains("learning.rate must be above 0");
        assertThat(refusal(worker("'m', 'yes', x, y", "'m', x, y"))).contains("model.label must be true or false");
        assertThat(refusal(worker("'m', label, x, y", "'m', 0.0, 1.5, x, y")))
                .contains("model.threshold must be from 0 to 1");
    }
}
