package dev.weir.function.core;

import static dev.weir.engine.library.Declaration.declare;
import static dev.weir.streamql.declaration.Signature.Trait.FOREVER;

import dev.weir.engine.library.Aggregator;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Tally;
import dev.weir.engine.state.Scope;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.Input;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The aggregates that have no namespace. */
public final class CoreAggregates {
    private static final Parameter REAL = Parameter.of("value", Type.DOUBLE);
    private static final Parameter ORDERED = Parameter.of(
                    "value", Type.INT, Type.LONG, Type.FLOAT, Type.DOUBLE, Type.STRING)
            .shared();
    private static final Parameter FLAG = Parameter.of("value", Type.BOOL);

    public static final List<Definition> ALL = List.of(
            declare("count", "The number of events. An argument changes nothing: nulls count too.")
                    .takes(Parameter.any("value").optional())
                    .returns(Type.LONG)
                    .aggregate((arguments, expiry) -> new Aggregator.Plan(Evaluator.NULL, Sums.Count::new, true)),
            declare("sum", "The sum of the whole numbers that are not null.")
                    .takes(Parameter.of("value", Type.INT, Type.LONG))
                    .returns(Type.LONG)
                    .aggregate(derivable(Sums.Whole::new)),
            declare("sum", "The sum of the numbers that are not null. It is kept exactly, so it does not drift.")
                    .takes(REAL)
                    .returns(Type.DOUBLE)
                    .aggregate(derivable(scope -> new Sums.Real(scope, false))),
            declare("avg", "The mean of the numbers that are not null.")
                    .takes(REAL)
                    .returns(Type.DOUBLE)
                    .aggregate(derivable(scope -> new Sums.Real(scope, true))),
            declare("stdDev", "The population standard deviation of the numbers that are not null.")
                    .takes(REAL)
                    .returns(Type.DOUBLE)
                    .aggregate(Sums.Deviation::new),
            declare("min", "The smallest value that is not null.")
                    .takes(ORDERED)
                    .returns(Result.SHARED)
                    .aggregate((arguments, expiry) ->
                            new Aggregator.Plan(arguments.get(0), Extremes.of(Extremes.SMALLEST_FIRST, expiry), true)),
            declare("max", "The largest value that is not null.")
                    .takes(ORDERED)
                    .returns(Result.SHARED)
                    .aggregate((arguments, expiry) ->
                            new Aggregator.Plan(arguments.get(0), Extremes.of(Extremes.LARGEST_FIRST, expiry), true)),
            declare("minForever", "The smallest value ever seen, whatever has left the window.")
                    .takes(ORDERED)
                    .returns(Result.SHARED)
                    .is(FOREVER)
                    .aggregate(Extremes.forever(Extremes.SMALLEST_FIRST)),
            declare("maxForever", "The largest value ever seen, whatever has left the window.")
                    .takes(ORDERED)
                    .returns(Result.SHARED)
                    .is(FOREVER)
                    .aggregate(Extremes.forever(Extremes.LARGEST_FIRST)),
            declare("and", "Whether there is a true value and no false one.")
                    .takes(FLAG)
                    .returns(Type.BOOL)
                    .aggregate(scope -> new Tally(scope, tally -> tally.count(true) > 0 && tally.count(false) == 0)),
            declare("or", "Whether there is a true value.")
                    .takes(FLAG)
                    .returns(Type.BOOL)
                    .aggregate(scope -> new Tally(scope, tally -> tally.count(true) > 0)),
            declare("distinctCount", "The number of different values. Null counts as one.")
                    .takes(Parameter.any("value"))
                    .returns(Type.LONG)
                    .aggregate(scope ->
                            new Tally(scope, tally -> (long) tally.values().size())),
            declare("frequency", "The number of events that have this event's value.")
                    .takes(Parameter.any("value"))
                    .returns(Type.LONG)
                    .aggregate(Frequency::new),
            declare("unionSet", "The union of the sets.")
                    .takes(Parameter.of("set", Type.OBJECT))
                    .returns(Type.OBJECT)
                    .aggregate((arguments, expiry) -> new Aggregator.Plan(
                            event -> CoreFunctions.set(arguments.get(0).evaluate(event)), Union::new)));

    private CoreAggregates() {}

    private static BiFunction<Arguments, Input.Expiry, Aggregator.Plan> derivable(Function<Scope, Aggregator> builder) {
        return (arguments, expiry) -> new Aggregator.Plan(arguments.get(0), builder, true);
    }

    private static final class Frequency extends Tally {
        private @Nullable Object latest;

        Frequency(Scope scope) {
            super(scope, tally -> null);
        }

        @Override
        public void add(@Nullable Object value) {
            latest = value;
            super.add(value);
        }

        @Override
        public void remove(@Nullable Object value) {
            latest = value;
            super.remove(value);
        }

        @Override
        public Object result() {
            return count(latest);
        }
    }

    private static final class Union extends Tally {
        Union(Scope scope) {
            super(scope, tally -> new LinkedHashSet<>(tally.values()));
        }

        @Override
        public void add(@Nullable Object set) {
            CoreFunctions.set(set).forEach(super::add);
        }

        @Override
        public void remove(@Nullable Object set) {
            CoreFunctions.set(set).forEach(super::remove);
        }
    }
}
