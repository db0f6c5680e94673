package dev.weir.function.streamingml;

import static java.util.stream.Collectors.joining;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Declaration;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.state.Scope;
import dev.weir.function.operator.Operands;
import dev.weir.function.operator.Outcome;
import dev.weir.function.operator.StatefulFunction;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The arguments of a model's function: those of its leading parameters, and then the features. */
final class ModelCall {
    static final int MOST_FEATURES = 500;
    static final Parameter MODEL = Parameter.of("model.name", Type.STRING).constant();

    private final Arguments arguments;
    private final List<Parameter> leading;
    private final Evaluator[] features;
    private final String[] featureNames;

    private ModelCall(Arguments arguments, List<Parameter> leading) {
        this.arguments = arguments;
        this.leading = leading;
        this.features = arguments.from(leading.size());
        this.featureNames = new String[features.length];
        Arrays.setAll(featureNames, i -> "feature " + (i + 1));
        if (features.length > MOST_FEATURES) {
            throw arguments.invalid("a model takes at most " + MOST_FEATURES + " features");
        }
        for (int i = 0; i < features.length; i++) {
            if (arguments.literal(leading.size() + i).isPresent()) {
                throw arguments.invalid(
                        featureNames[i] + " is a constant; check the order and the types of the settings before it");
            }
        }
    }

    /** The attributes that a function adds, given its number of features. */
    record Adds(String description, IntFunction<List<Attribute>> attributes) {
        static Adds always(Attribute... attributes) {
            return new Adds(
                    Stream.of(attributes).map(Attribute::toString).collect(joining(", ")),
                    count -> List.of(attributes));
        }

        /** These attributes, and then a numbered double for each feature. */
        static Adds numbered(String prefix, Attribute... first) {
            return new Adds(
                    Stream.concat(
                                    Stream.of(first).map(Attribute::toString),
                                    Stream.of(prefix + "1 double, … one for each feature"))
                            .collect(joining(", ")),
                    count -> Stream.concat(
                                    Stream.of(first),
                                    IntStream.rangeClosed(1, count)
                                            .mapToObj(i -> new Attribute(prefix + i, Type.DOUBLE)))
                            .toList());
        }
    }

    /** Declares the state of one instance, and gives what that instance makes of each event. */
    interface Body {
        Function<Event, Outcome> build(Scope scope);
    }

    /**
     * One definition for each list of leading parameters. The first that fits is taken and an int fits a
     * double, so longer lists must come before shorter ones, and ints before doubles.
     */
    static List<Definition> overloads(
            String name,
            String description,
            Adds adds,
            Function<ModelCall, Body> compiler,
            List<List<Parameter>> forms) {
        List<Parameter> features = List.of(
                Parameter.number("model.feature"), Parameter.number("more").repeated());
        return forms.stream()
                .map(leading -> Declaration.declare(name, description)
                        .takes(Stream.concat(leading.stream(), features.stream())
                                .toArray(Parameter[]::new))
                        .returns(new Result.Added(
                                adds.description(), types -> adds.attributes().apply(types.size() - leading.size())))
                        .stream(arguments -> {
                    ModelCall call = new ModelCall(arguments, leading);
                    Body body = compiler.apply(call);
                    int width = adds.attributes().apply(call.featureCount()).size();
                    return site -> new StatefulFunction(site, name, width, body.build(site.scope()));
                }))
                .toList();
    }

    int featureCount() {
        return features.length;
    }

    /** Fails the event unless each feature is a usable number. */
    double[] features(Event event) {
        double[] values = new double[features.length];
        Arrays.setAll(values, i -> Operands.measure(features[i], event, featureNames[i]));
        return values;
    }

    Evaluator operand(Parameter parameter) {
        return arguments.get(leading.indexOf(parameter));
    }

    /** The constant written for the parameter, if this form has that parameter. */
    Optional<Object> literal(Parameter parameter) {
        return leading.contains(parameter) ? arguments.literal(leading.indexOf(parameter)) : Optional.empty();
    }

    int count(Parameter parameter, int fallback, int most) {
        int count = (Integer) literal(parameter).orElse(fallback);
        if (count < 1 || count > most) {
            throw invalid(parameter.name() + " must be from 1 to " + most);
        }
        return count;
    }

    double fraction(Parameter parameter, double fallback) {
        double fraction = (Double) literal(parameter).orElse(fallback);
        if (fraction < 0 || fraction > 1) {
            throw invalid(parameter.name() + " must be from 0 to 1");
        }
        return fraction;
    }

    double rate(Parameter parameter, double fallback) {
        double rate = (Double) literal(parameter).orElse(fallback);
        if (rate <= 0 || rate > 1000) {
            throw invalid(parameter.name() + " must be above 0 and at most 1000");
        }
        return rate;
    }

    /** The worker's one model of this kind and name. All its calls must give it the same number of features. */
    <M extends NamedModel> M model(String kind, Function<Scope, M> builder) {
        String title = kind + " '" + literal(MODEL).orElseThrow() + "'";
        int expected = arguments.shared("features of " + title, scope -> features.length);
        if (expected != features.length) {
            throw invalid("another call gives the " + title + " " + expected + " features, but this gives it "
                    + features.length);
        }
        return arguments.shared(title + " of " + features.length, builder);
    }

    InvalidWorkerException invalid(String problem) {
        return arguments.invalid(problem);
    }
}
