package dev.weir.engine.expression;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Evaluator;

/** An evaluator that is never null, and is tested without boxing. */
interface Condition extends Evaluator {
    @Override
    boolean test(Event event);

    @Override
    default Object evaluate(Event event) {
        return test(event);
    }
}
