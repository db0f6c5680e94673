package dev.weir.function.streamingml;

import dev.weir.engine.event.EventException;
import dev.weir.engine.state.Scope;
import dev.weir.function.operator.Outcome;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;

/**
 * Linear regression by stochastic variational inference: each weight has a standard normal prior and a
 * normal posterior of its own. Features and target are standardized, so that one rate suits any units.
 *
 * <p>The parameters are the means of the weights, then the logarithms of their deviations, and last the
 * logarithm of the noise's deviation. The last weight is the intercept.
 */
final class BayesianRegression extends NamedModel {
    private static final double HALF_LOG_TWO_PI = StrictMath.log(2 * Math.PI) / 2;

    /** With these bounds, no outlier and no rate can make a parameter overflow. */
    private static final double STEEPEST = 10;

    private static final double LEAST_LOG_DEVIATION = -14;
    private static final double MOST_LOG_DEVIATION = 3;

    /** The weights' log deviations count from here. At the prior's 0, the draws would drown the first examples. */
    private static final double FIRST_LOG_DEVIATION = -2;

    /** Each step shakes the means, so predictions use their average over about the last twentieth of the examples. */
    private static final double AVERAGED_PART = 20;

    private final int weights;
    private final int noise;
    private final Scales featureScales;
    private final Scales targetScale;
    private final Vector parameters;
    private final Vector settledMeans;

    BayesianRegression(Scope scope, int features) {
        super(scope);
        this.weights = features + 1;
        this.noise = 2 * weights;
        this.featureScales = new Scales(scope, features);
        this.targetScale = new Scales(scope, 1);
        this.parameters = new Vector(scope, noise + 1);
        this.settledMeans = new Vector(scope, weights);
    }

    /**
     * The standard deviation that so many seeded draws show of a standard normal. A prediction is normal
     * too, so the same draws, scaled, serve for every event.
     */
    static double sampledSpread(int draws) {
        Random chance = new Random(1);
        return Math.sqrt(DoubleStream.generate(chance::nextGaussian)
                        .limit(draws)
                        .map(draw -> draw * draw)
                        .sum()
                / draws);
    }

    int parameterCount() {
        return noise + 1;
    }

    /** Takes one step, and gives the loss before it: this example's share of the negative evidence lower bound. */
    double learn(double[] features, double target, int samples, Optimizer optimizer) {
        long seen = examples.add(1);
        featureScales.add(features);
        targetScale.add(target);
        double[] inputs = inputs(features);
        double[] deviations = deviations();
        double[] gradient = new double[parameterCount()];
        // Neighbouring seeds start Random off alike, so the count is scrambled first.
        Random chance = new Random(Long.rotateLeft(seen * 0x9E3779B97F4A7C15L, 32));
        double loss = divergence(deviations, seen, gradient);
        for (int i = 0; i < samples; i++) {
            loss += misfit(inputs, targetScale.standardize(0, target), deviations, chance, 1.0 / samples, gradient);
        }
        descend(gradient, inputs, optimizer);
        for (int i = 0; i < weights; i++) {
            settledMeans.add(i, (parameters.get(i) - settledMeans.get(i)) * AVERAGED_PART / (AVERAGED_PART + seen - 1));
        }
        return loss;
    }

    /** Gives the predictive mean, and one over the predictive deviation. */
    Outcome predict(double[] features, double sampledSpread) {
        requireTraining();
        double[] inputs = inputs(features);
        double[] deviations = deviations();
        double mean = 0;
        double variance = noiseVariance();
        for (int i = 0; i < weights; i++) {
            mean += settledMeans.get(i) * inputs[i];
            variance += square(deviations[i] * inputs[i]);
        }
        double prediction = targetScale.mean(0) + mean * targetScale.deviation(0);
        if (!Double.isFinite(prediction)) {
            throw new EventException("the features are too far from those that the model was trained on");
        }
        return Outcome.adding(prediction, 1 / (Math.sqrt(variance) * sampledSpread * targetScale.deviation(0)));
    }

    /** One example's share of the posterior's divergence from the prior. Its slopes are added to the gradient. */
    private double divergence(double[] deviations, long seen, double[] gradient) {
        double divergence = 0;
        for (int i = 0; i < weights; i++) {
            divergence += (square(deviations[i]) + square(parameters.get(i)) - 1) / 2 - StrictMath.log(deviations[i]);
            gradient[i] += parameters.get(i) / seen;
            gradient[weights + i] += (square(deviations[i]) - 1) / seen;
        }
        return divergence / seen;
    }

    /** A share of the negative log likelihood under one draw of the weights. Its slopes are added to the gradient. */
    private double misfit(
            double[] inputs, double target, double[] deviations, Random chance, double share, double[] gradient) {
        double[] offsets = new double[weights];
        double error = -target;
        for (int i = 0; i < weights; i++) {
            offsets[i] = deviations[i] * chance.nextGaussian();
            error += (parameters.get(i) + offsets[i]) * inputs[i];
        }
        double pull = error / noiseVariance();
        for (int i = 0; i < weights; i++) {
            gradient[i] += share * pull * inputs[i];
            gradient[weights + i] += share * pull * inputs[i] * offsets[i];
        }
        gradient[noise] += share * (1 - pull * error);
        return share * (pull * error / 2 + parameters.get(noise) + HALF_LOG_TWO_PI);
    }

    private void descend(double[] gradient, double[] inputs, Optimizer optimizer) {
        // The slopes of the means grow as the noise shrinks. Dividing by their curvature keeps plain SGD stable.
        double curvature = Arrays.stream(inputs).map(BayesianRegression::square).sum() / noiseVariance();
        Arrays.setAll(gradient, i -> clamp(i < weights ? gradient[i] / curvature : gradient[i], -STEEPEST, STEEPEST));
        double[] step = optimizer.step(gradient);
        for (int i = 0; i < step.length; i++) {
            double moved = parameters.get(i) + step[i];
            parameters.set(i, i < weights ? moved : clamp(moved, LEAST_LOG_DEVIATION, MOST_LOG_DEVIATION));
        }
    }

    private double[] inputs(double[] features) {
        double[] inputs = new double[weights];
        Arrays.setAll(inputs, i -> i < features.length ? featureScales.standardize(i, features[i]) : 1);
        return inputs;
    }

    private double[] deviations() {
        double[] deviations = new double[weights];
        Arrays.setAll(deviations, i -> StrictMath.exp(FIRST_LOG_DEVIATION + parameters.get(weights + i)));
        return deviations;
    }

    private double noiseVariance() {
        return StrictMath.exp(2 * parameters.get(noise));
    }

    private static double square(double value) {
        return value * value;
    }

    private static double clamp(double value, double least, double most) {
        return Math.max(least, Math.min(most, value));
    }
}
