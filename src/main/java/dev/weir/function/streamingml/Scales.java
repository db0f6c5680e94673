package dev.weir.function.streamingml;

import dev.weir.engine.state.LongState;
import dev.weir.engine.state.Scope;

/** The running mean and standard deviation of each of several columns, by Welford's method. */
final class Scales {
    private final LongState count;
    private final Vector means;
    private final Vector squaredDeviations;

    Scales(Scope scope, int columns) {
        this.count = scope.number();
        this.means = new Vector(scope, columns);
        this.squaredDeviations = new Vector(scope, columns);
    }

    void add(double... row) {
        long seen = count.add(1);
        for (int i = 0; i < row.length; i++) {
            double before = row[i] - means.get(i);
            means.add(i, before / seen);
            squaredDeviations.add(i, before * (row[i] - means.get(i)));
        }
    }

    double mean(int column) {
        return means.get(column);
    }

    /** It is 1 while the column has not varied. */
    double deviation(int column) {
        double deviation = Math.sqrt(squaredDeviations.get(column) / Math.max(1, count.get()));
        return deviation > 0 ? deviation : 1;
    }

    double standardize(int column, double value) {
        return (value - mean(column)) / deviation(column);
    }
}
