package dev.weir.function.streamingml;

import dev.weir.engine.state.Scope;
import dev.weir.function.operator.Outcome;
import java.util.stream.IntStream;

/** A linear classifier that learns from its mistakes. After the weights of the features comes an intercept. */
final class Perceptron extends NamedModel {
    private final Vector weights;

    Perceptron(Scope scope, int features) {
        super(scope);
        this.weights = new Vector(scope, features + 1);
    }

    /** Gives the weights of the features, once the example has been learnt. */
    Outcome learn(double[] features, boolean label, double rate) {
        examples.add(1);
        if ((score(features) > 0) != label) {
            double step = label ? rate : -rate;
            for (int i = 0; i < features.length; i++) {
                weights.add(i, step * features[i]);
            }
            weights.add(features.length, step);
        }
        return Outcome.adding(
                IntStream.range(0, features.length).mapToObj(weights::get).toArray());
    }

    /** Gives the class, and the probability of that class. */
    Outcome classify(double[] features, double bias, double threshold) {
        requireTraining();
        double score = score(features) + bias;
        // Scores are compared, since the logistic of a tiny score rounds to exactly one half.
        boolean positive = score > StrictMath.log(threshold / (1 - threshold));
        return Outcome.adding(positive, 1 / (1 + StrictMath.exp(positive ? -score : score)));
    }

    private double score(double[] features) {
        double score = weights.get(features.length);
        for (int i = 0; i < features.length; i++) {
            score += weights.get(i) * features[i];
        }
        return score;
    }
}
