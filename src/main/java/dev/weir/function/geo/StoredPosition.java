package dev.weir.function.geo;

import dev.weir.engine.state.DoublesState;
import dev.weir.engine.state.Scope;
import org.locationtech.jts.geom.Coordinate;

/** A position in a scope. It must be set before it is read. */
final class StoredPosition {
    private final DoublesState degrees;

    StoredPosition(Scope scope) {
        this.degrees = scope.doubles();
    }

    Coordinate get() {
        return new Coordinate(degrees.get(0), degrees.get(1));
    }

    void set(Coordinate position) {
        degrees.resize(2);
        degrees.set(0, position.x);
        degrees.set(1, position.y);
    }
}
