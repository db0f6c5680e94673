package dev.weir.engine.library;

import dev.weir.engine.event.Event;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A compiled expression. It changes no state, and throws to fail the event. */
public interface Evaluator {
    Evaluator NULL = event -> null;

    @Nullable
    Object evaluate(Event event);

    /** Whether it is true. Null is not. */
    default boolean test(Event event) {
        return Boolean.TRUE.equals(evaluate(event));
    }

    /** The value in one slot. */
    record OfSlot(int index) implements Evaluator {
        @Override
        public @Nullable Object evaluate(Event event) {
            return event.get(index);
        }
    }

    /** For code that meets every kind of evaluator. Most are slots, which this reads without a dynamic call. */
    static @Nullable Object valueOf(Evaluator evaluator, Event event) {
        return evaluator instanceof OfSlot slot ? event.get(slot.index()) : evaluator.evaluate(event);
    }

    static @Nullable Object[] evaluateAll(Evaluator[] evaluators, Event event) {
        @Nullable Object[] values = new Object[evaluators.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = valueOf(evaluators[i], event);
        }
        return values;
    }

    /** One value that stands for all of these as a key: the only one, or else a list. */
    static Evaluator key(Evaluator[] parts) {
        return switch (parts.length) {
            case 0 -> NULL;
            case 1 -> parts[0];
            default -> event -> Arrays.asList(evaluateAll(parts, event));
        };
    }
}
