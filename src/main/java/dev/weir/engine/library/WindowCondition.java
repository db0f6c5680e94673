package dev.weir.engine.library;

import dev.weir.engine.event.Event;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The compiled condition of an expression window. */
public record WindowCondition(Evaluator condition, List<Aggregator.Plan> aggregates) implements Evaluator {
    /** The row is laid out as {@code Expression.OverWindow} says. */
    @Override
    public @Nullable Object evaluate(Event row) {
        return condition.evaluate(row);
    }
}
