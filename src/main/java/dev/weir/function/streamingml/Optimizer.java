package dev.weir.function.streamingml;

import dev.weir.engine.state.LongState;
import dev.weir.engine.state.Scope;

/** Turns gradients into steps. The rate shrinks with the square root of time, so that the parameters settle. */
final class Optimizer {
    enum Rule {
        ADAM,
        NADAM,
        RMSPROP,
        ADAGRAD,
        SGD
    }

    private static final double MOMENTUM = 0.9;
    private static final double ADAM_MEMORY = 0.999;
    private static final double RMSPROP_MEMORY = 0.95;
    private static final double STEPS_AT_FULL_RATE = 100;
    private static final double TINY = 1e-8;

    private final Rule rule;
    private final double rate;
    private final LongState steps;
    private final Vector means;
    private final Vector squares;

    Optimizer(Scope scope, int parameters, Rule rule, double rate) {
        this.rule = rule;
        this.rate = rate;
        this.steps = scope.number();
        this.means = new Vector(scope, parameters);
        this.squares = new Vector(scope, parameters);
    }

    /** What to add to each parameter. */
    double[] step(double[] gradient) {
        long count = steps.add(1);
        // The growing sum of squares already shrinks the steps of ADAGRAD.
        double size = rule == Rule.ADAGRAD ? rate : rate / Math.sqrt(Math.max(1, count / STEPS_AT_FULL_RATE));
        double meanWeight = 1 - StrictMath.pow(MOMENTUM, (double) count);
        double squareWeight = 1 - StrictMath.pow(ADAM_MEMORY, (double) count);
        double[] step = new double[gradient.length];
        for (int i = 0; i < step.length; i++) {
            double slope = gradient[i];
            double direction = switch (rule) {
                case SGD -> slope;
                case ADAGRAD -> {
                    squares.add(i, slope * slope);
                    yield slope / (Math.sqrt(squares.get(i)) + TINY);
                }
                case RMSPROP -> slope / (Math.sqrt(blend(squares, i, slope * slope, RMSPROP_MEMORY)) + TINY);
                case ADAM, NADAM -> {
                    double mean = blend(means, i, slope, MOMENTUM);
                    double ahead = rule == Rule.NADAM ? MOMENTUM * mean + (1 - MOMENTUM) * slope : mean;
                    double square = blend(squares, i, slope * slope, ADAM_MEMORY);
                    yield ahead / meanWeight / (Math.sqrt(square / squareWeight) + TINY);
                }
            };
            step[i] = -size * direction;
        }
        return step;
    }

    private static double blend(Vector averages, int index, double value, double memory) {
        averages.set(index, memory * averages.get(index) + (1 - memory) * value);
        return averages.get(index);
    }
}
