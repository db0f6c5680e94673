package dev.weir.function.core;

import static dev.weir.engine.library.Declaration.declare;
import static dev.weir.streamql.declaration.Signature.Trait.VOLATILE;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Signature;
import dev.weir.streamql.declaration.Type;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The scalar functions that have no namespace. */
public final class CoreFunctions {
    private static final Parameter VALUE = Parameter.any("value");
    private static final Parameter TYPE_NAME = Parameter.of("type", Type.STRING).constant();
    private static final Parameter NUMBER = Parameter.number("value").shared();

    public static final List<Definition> ALL = List.of(
            declare(
                            "cast",
                            "The value as the named type. The event fails if the value is of another kind or does not fit.")
                    .takes(VALUE, TYPE_NAME)
                    .returns(new Result.NamedBy(1))
                    .scalar(arguments -> retyped(arguments, Values::cast)),
            declare(
                            "convert",
                            "The value turned into the named type, or null if it has no meaning there. Fractions are cut off.")
                    .takes(VALUE, TYPE_NAME)
                    .returns(new Result.NamedBy(1))
                    .scalar(arguments -> retyped(arguments, Values::convert)),
            declare("coalesce", "The first value that is not null.")
                    .takes(VALUE.shared(), Parameter.any("more").shared().repeated())
                    .returns(Result.SHARED)
                    .scalar(CoreFunctions::firstPresent),
            declare("default", "The value, or the fallback if the value is null.")
                    .takes(VALUE.shared(), Parameter.any("fallback").shared())
                    .returns(Result.SHARED)
                    .scalar(CoreFunctions::firstPresent),
            declare("ifThenElse", "`then` if the condition is true, and otherwise `else`. Only that one is worked out.")
                    .takes(
                            Parameter.of("condition", Type.BOOL),
                            Parameter.any("then").shared(),
                            Parameter.any("else").shared())
                    .returns(Result.SHARED)
                    .scalar(arguments -> event ->
                            arguments.get(arguments.get(0).test(event) ? 1 : 2).evaluate(event)),
            declare("maximum", "The largest of the values that are not null.")
                    .takes(NUMBER, Parameter.number("more").shared().repeated())
                    .returns(Result.SHARED)
                    .scalar(arguments -> best(arguments.from(0), Extremes.LARGEST_FIRST)),
            declare("minimum", "The smallest of the values that are not null.")
                    .takes(NUMBER, Parameter.number("more").shared().repeated())
                    .returns(Result.SHARED)
                    .scalar(arguments -> best(arguments.from(0), Extremes.SMALLEST_FIRST)),
            instanceOf("Boolean", Type.BOOL),
            instanceOf("Double", Type.DOUBLE),
            instanceOf("Float", Type.FLOAT),
            instanceOf("Integer", Type.INT),
            instanceOf("Long", Type.LONG),
            instanceOf("String", Type.STRING),
            declare("createSet", "A set that holds the one value.")
                    .takes(VALUE)
                    .returns(Type.OBJECT)
                    .scalar(arguments ->
                            event -> Collections.singleton(arguments.get(0).evaluate(event))),
            declare("sizeOfSet", "The number of values in a set, which is 0 for null.")
                    .takes(Parameter.of("set", Type.OBJECT))
                    .returns(Type.INT)
                    .scalar(arguments ->
                            event -> set(arguments.get(0).evaluate(event)).size()),
            declare(
                            "eventTimestamp",
                            "The time of the event, in milliseconds since 1970. For an expired event, the time when it expired. In a pattern, `eventTimestamp(e1)` is that event's.")
                    .returns(Type.LONG)
                    .is(VOLATILE)
                    .scalar(arguments -> Event::time),
            declare("windowStart", "The start of the batch of a tumbling time window, in milliseconds since 1970.")
                    .returns(Type.LONG)
                    .is(Signature.Trait.BOUND)
                    .scalar(arguments -> arguments.get(0)),
            declare("windowEnd", "The end of that batch, which is the start of the next.")
                    .returns(Type.LONG)
                    .is(Signature.Trait.BOUND)
                    .scalar(arguments -> arguments.get(0)),
            declare("currentTimeMillis", "The time on the worker's clock, in milliseconds since 1970.")
                    .returns(Type.LONG)
                    .is(VOLATILE)
                    .scalar(arguments -> event -> arguments.clock().now()),
            declare("UUID", "A random UUID.")
                    .returns(Type.STRING)
                    .is(VOLATILE)
                    .scalar(arguments -> event -> UUID.randomUUID().toString()));

    private CoreFunctions() {}

    /** JSON has no sets, so a set that was sent or stored comes back as a list. */
    static Set<?> set(@Nullable Object value) {
        if (value instanceof Collection<?> items) {
            return items instanceof Set<?> set ? set : new LinkedHashSet<>(items);
        }
        if (value != null) {
            throw new EventException("expected a set but got " + Values.describe(value));
        }
        return Set.of();
    }

    private static Evaluator retyped(
            Arguments arguments, BiFunction<@Nullable Object, Type, @Nullable Object> conversion) {
        Evaluator value = arguments.get(0);
        Type type = arguments.resultType();
        return event -> conversion.apply(value.evaluate(event), type);
    }

    private static Evaluator firstPresent(Arguments arguments) {
        Evaluator[] candidates = arguments.from(0);
        return event -> {
            for (Evaluator candidate : candidates) {
                Object value = candidate.evaluate(event);
                if (value != null) {
                    return value;
                }
            }
            return null;
        };
    }

    private static Evaluator best(Evaluator[] candidates, Comparator<Object> order) {
        return event -> {
            Object best = null;
            for (Evaluator candidate : candidates) {
                Object value = candidate.evaluate(event);
                if (value != null && (best == null || order.compare(value, best) < 0)) {
                    best = value;
                }
            }
            return best;
        };
    }

    private static Definition instanceOf(String name, Type type) {
        return declare("instanceOf" + name, "Whether the value is " + type.described() + ".")
                .takes(VALUE)
                .returns(Type.BOOL)
                .scalar(arguments -> event -> Type.of(arguments.get(0).evaluate(event)) == type);
    }
}
