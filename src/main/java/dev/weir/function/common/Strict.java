package dev.weir.function.common;

import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Evaluator;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Evaluators that give null where an argument is null. */
public final class Strict {
    public interface Body {
        @Nullable
        Object apply(Object[] values);
    }

    private Strict() {}

    public static Evaluator of(Arguments arguments, Body body) {
        return except(arguments, index -> false, body);
    }

    /** The body is also run where an argument at one of the given positions is null. */
    public static Evaluator except(Arguments arguments, IntPredicate mayBeNull, Body body) {
        Evaluator[] evaluators = arguments.from(0);
        return event -> {
            Object[] values = Evaluator.evaluateAll(evaluators, event);
            for (int i = 0; i < values.length; i++) {
                if (values[i] == null && !mayBeNull.test(i)) {
                    return null;
                }
            }
            return body.apply(values);
        };
    }
}
