package dev.weir.engine.query;

import dev.weir.engine.event.Operator;
import dev.weir.engine.state.Scope;
import java.util.Map;

/** A compiled input of a query. Each instance has an operator for each stream that it reads. */
interface Intakes {
    Map<String, Operator> build(Scope scope, Operator next);
}
