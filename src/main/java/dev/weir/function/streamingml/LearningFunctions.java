package dev.weir.function.streamingml;

import static dev.weir.function.streamingml.ModelCall.MODEL;
import static dev.weir.function.streamingml.ModelCall.overloads;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.function.operator.Operands;
import dev.weir.function.operator.Outcome;
import dev.weir.function.streamingml.ModelCall.Adds;
import dev.weir.function.streamingml.ModelCall.Body;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The declarations of the streamingml namespace. */
public final class LearningFunctions {
    private static final int MOST_CLUSTERS = 1000;
    private static final long MOST_TRAINING_STEPS = 1_000_000_000;

    private static final Parameter CLUSTERS =
            Parameter.of("no.of.clusters", Type.INT).constant();
    private static final Parameter DECAY =
            Parameter.of("decay.rate", Type.DOUBLE).constant();
    private static final Parameter ITERATIONS =
            Parameter.of("maximum.iterations", Type.INT).constant();
    private static final Parameter BATCH =
            Parameter.of("no.of.events.to.retrain", Type.INT).constant();
    private static final Parameter LABEL = Parameter.of("model.label", Type.BOOL, Type.STRING);
    private static final Parameter RATE =
            Parameter.of("learning.rate", Type.DOUBLE).constant();
    private static final Parameter BIAS =
            Parameter.of("model.bias", Type.DOUBLE).constant();
    private static final Parameter THRESHOLD =
            Parameter.of("model.threshold", Type.DOUBLE).constant();
    private static final Parameter TARGET = Parameter.number("model.target");
    private static final Parameter SAMPLES =
            Parameter.of("model.samples", Type.INT).constant();
    private static final Parameter OPTIMIZER =
            Parameter.of("model.optimizer", Type.STRING).constant();
    private static final Parameter DRAWS =
            Parameter.of("prediction.samples", Type.INT).constant();

    private static final Adds CLOSEST_CENTROID = Adds.numbered(
            "closestCentroidCoordinate", new Attribute("euclideanDistanceToClosestCentroid", Type.DOUBLE));

    public static final List<Definition> ALL = Stream.of(
                    overloads(
                            "streamingml:kMeansMiniBatch",
                            "Adds the closest centroid, retraining after each batch of events; the first batch gives no rows. The defaults are a decay of 0.01, 50 iterations and batches of 20.",
                            CLOSEST_CENTROID,
                            LearningFunctions::miniBatch,
                            List.of(
                                    List.of(CLUSTERS, DECAY, ITERATIONS, BATCH),
                                    List.of(CLUSTERS, ITERATIONS, BATCH),
                                    List.of(CLUSTERS, DECAY, ITERATIONS),
                                    List.of(CLUSTERS, ITERATIONS),
                                    List.of(CLUSTERS, DECAY),
                                    List.of(CLUSTERS))),
                    overloads(
                            "streamingml:kMeansIncremental",
                            "Moves the closest centroid towards the event by `decay.rate`, 0.01 by default, and adds it. The first distinct points are the first centroids.",
                            CLOSEST_CENTROID,
                            LearningFunctions::incremental,
                            List.of(List.of(CLUSTERS, DECAY), List.of(CLUSTERS))),
                    overloads(
                            "streamingml:updatePerceptronClassifier",
                            "Trains the named perceptron on the event, at a rate of 0.1 by default, and adds its weights.",
                            Adds.numbered("featureWeight"),
                            LearningFunctions::trainPerceptron,
                            List.of(List.of(MODEL, LABEL, RATE), List.of(MODEL, LABEL))),
                    overloads(
                            "streamingml:perceptronClassifier",
                            "Adds whether the logistic of the named perceptron's score plus `model.bias` (0) is above `model.threshold` (0.5), and the probability of that answer.",
                            Adds.always(
                                    new Attribute("prediction", Type.BOOL),
                                    new Attribute("confidenceLevel", Type.DOUBLE)),
                            LearningFunctions::classify,
                            List.of(List.of(MODEL, BIAS, THRESHOLD), List.of(MODEL, BIAS), List.of(MODEL))),
                    overloads(
                            "streamingml:updateBayesianRegression",
                            "Trains the named linear model on the event, and adds the loss. The defaults are 1 sample, a rate of 0.05 and ADAM; the other optimizers are NADAM, RMSPROP, ADAGRAD and SGD.",
                            Adds.always(new Attribute("loss", Type.DOUBLE)),
                            LearningFunctions::trainRegression,
                            List.of(
                                    List.of(MODEL, TARGET, SAMPLES, OPTIMIZER, RATE),
                                    List.of(MODEL, TARGET, SAMPLES, OPTIMIZER),
                                    List.of(MODEL, TARGET, SAMPLES, RATE),
                                    List.of(MODEL, TARGET, OPTIMIZER, RATE),
                                    List.of(MODEL, TARGET, SAMPLES),
                                    List.of(MODEL, TARGET, OPTIMIZER),
                                    List.of(MODEL, TARGET, RATE),
                                    List.of(MODEL, TARGET))),
                    overloads(
                            "streamingml:bayesianRegression",
                            "Adds the named linear model's prediction, and one over its standard deviation as estimated from `prediction.samples` (1000) draws.",
                            Adds.always(
                                    new Attribute("prediction", Type.DOUBLE), new Attribute("confidence", Type.DOUBLE)),
                            LearningFunctions::regress,
                            List.of(List.of(MODEL, DRAWS), List.of(MODEL))))
            .flatMap(List::stream)
            .toList();

    private LearningFunctions() {}

    private static Body miniBatch(ModelCall call) {
        MiniBatchKMeans.Tuning tuning = new MiniBatchKMeans.Tuning(
                call.count(CLUSTERS, 1, MOST_CLUSTERS),
                call.fraction(DECAY, 0.01),
                call.count(ITERATIONS, 50, 100_000),
                call.count(BATCH, 20, 100_000));
        if ((long) tuning.clusters() * tuning.iterations() * tuning.batch() * call.featureCount()
                > MOST_TRAINING_STEPS) {
            throw call.invalid(
                    "clusters × iterations × events to retrain × features must be at most " + MOST_TRAINING_STEPS);
        }
        return scope -> {
            MiniBatchKMeans model = new MiniBatchKMeans(scope, call.featureCount(), tuning);
            return event -> model.assign(call.features(event));
        };
    }

    private static Body incremental(ModelCall call) {
        int clusters = call.count(CLUSTERS, 1, MOST_CLUSTERS);
        double decay = call.fraction(DECAY, 0.01);
        return scope -> {
            Centroids centroids = new Centroids(scope, call.featureCount());
            return event -> centroids.absorb(call.features(event), clusters, decay);
        };
    }

    private static Perceptron perceptron(ModelCall call) {
        return call.model("perceptron", scope -> new Perceptron(scope, call.featureCount()));
    }

    private static Body trainPerceptron(ModelCall call) {
        double rate = call.rate(RATE, 0.1);
        Evaluator label = call.operand(LABEL);
        try {
            call.literal(LABEL).ifPresent(LearningFunctions::label);
        } catch (EventException unfit) {
            throw call.invalid(EventException.describe(unfit));
        }
        Perceptron model = perceptron(call);
        model.noteTrainer();
        return scope ->
                event -> model.learn(call.features(event), label(Operands.required(label, event, LABEL.name())), rate);
    }

    private static boolean label(Object value) {
        return switch (value.toString().toLowerCase(Locale.ROOT)) {
            case "true" -> true;
            case "false" -> false;
            default ->
                throw new EventException(LABEL.name() + " must be true or false, but is " + Values.describe(value));
        };
    }

    private static Body classify(ModelCall call) {
        double bias = (Double) call.literal(BIAS).orElse(0.0);
        double threshold = call.fraction(THRESHOLD, 0.5);
        Perceptron model = perceptron(call);
        return scope -> event -> model.classify(call.features(event), bias, threshold);
    }

    private static BayesianRegression regression(ModelCall call) {
        return call.model("regression", scope -> new BayesianRegression(scope, call.featureCount()));
    }

    private static Body trainRegression(ModelCall call) {
        int samples = call.count(SAMPLES, 1, 1000);
        double rate = call.rate(RATE, 0.05);
        String written = (String) call.literal(OPTIMIZER).orElse("ADAM");
        Optimizer.Rule rule = Stream.of(Optimizer.Rule.values())
                .filter(known -> known.name().equalsIgnoreCase(written))
                .findFirst()
                .orElseThrow(() ->
                        call.invalid(OPTIMIZER.name() + " must be one of " + Arrays.toString(Optimizer.Rule.values())));
        Evaluator target = call.operand(TARGET);
        BayesianRegression model = regression(call);
        model.noteTrainer();
        return scope -> {
            Optimizer optimizer = new Optimizer(scope, model.parameterCount(), rule, rate);
            return event -> Outcome.adding(model.learn(
                    call.features(event), Operands.measure(target, event, TARGET.name()), samples, optimizer));
        };
    }

    private static Body regress(ModelCall call) {
        double spread = BayesianRegression.sampledSpread(call.count(DRAWS, 1000, 100_000));
        BayesianRegression model = regression(call);
        return scope -> event -> model.predict(call.features(event), spread);
    }
}
