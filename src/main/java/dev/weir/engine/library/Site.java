package dev.weir.engine.library;

import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Operator;
import dev.weir.engine.state.Scope;

/**
 * Where one instance of a window or a stream function stands in its query.
 *
 * @param expires whether anything wants to see the events of a tumbling window expire
 */
public record Site(Scope scope, Operator next, Failures failures, boolean expires) {}
