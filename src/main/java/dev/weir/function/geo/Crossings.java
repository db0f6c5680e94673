package dev.weir.function.geo;

import dev.weir.engine.state.MapState;
import dev.weir.engine.state.Scope;
import dev.weir.function.operator.Outcome;

/** The objects that are in a fence. One that has not been seen counts as outside. */
final class Crossings {
    private final MapState<Boolean> inside;

    Crossings(Scope scope) {
        this.inside = scope.map(unused -> true);
    }

    Outcome move(String id, boolean isInside) {
        if (isInside == (inside.find(id) != null)) {
            return Outcome.DROPPED;
        }
        if (isInside) {
            inside.obtain(id);
        } else {
            inside.remove(id);
        }
        return Outcome.adding(isInside);
    }
}
