package dev.weir.engine.query;

import dev.weir.engine.event.Failures;
import dev.weir.engine.expression.Expressions;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Selection;

/** Compiles a selection. */
final class Selections {
    private Selections() {}

    static Stage compile(Selection plan, Input.Expiry expiry, Expressions expressions, Failures failures) {
        Stage ordering = Ordering.isNeeded(plan) ? (scope, next) -> new Ordering(plan, next) : Stage.NONE;
        if (plan.isGrouped()) {
            Grouping.Compiled compiled = new Grouping.Compiled(plan, expiry, expressions, failures);
            return (scope, next) -> new Grouping(compiled, scope, ordering.build(scope, next));
        }
        RowMaker rows = new RowMaker(plan, expressions, failures);
        return (scope, next) -> new Projection(rows, ordering.build(scope, next));
    }
}
