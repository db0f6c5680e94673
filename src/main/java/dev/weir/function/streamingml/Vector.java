package dev.weir.function.streamingml;

import dev.weir.engine.state.DoublesState;
import dev.weir.engine.state.Scope;
import java.util.Arrays;

/** A fixed number of doubles in a scope, all 0 at first. */
final class Vector {
    private final DoublesState values;
    private final int size;

    Vector(Scope scope, int size) {
        this.values = scope.doubles();
        this.size = size;
    }

    double get(int index) {
        return values.size() == 0 ? 0 : values.get(index);
    }

    double[] toArray() {
        double[] copy = new double[size];
        Arrays.setAll(copy, this::get);
        return copy;
    }

    void set(int index, double value) {
        values.resize(size);
        values.set(index, value);
    }

    void add(int index, double amount) {
        set(index, get(index) + amount);
    }
}
