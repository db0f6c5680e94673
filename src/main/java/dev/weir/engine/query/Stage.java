package dev.weir.engine.query;

import dev.weir.engine.event.Operator;
import dev.weir.engine.state.Scope;

/** A compiled part of a query. It is built once, or in a partition once for each key. */
interface Stage {
    Stage NONE = (scope, next) -> next;

    Operator build(Scope scope, Operator next);

    default Stage then(Stage later) {
        return (scope, next) -> build(scope, later.build(scope, next));
    }
}
