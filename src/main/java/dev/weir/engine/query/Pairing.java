package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import org.jspecify.annotations.Nullable;

/** How a join lays two events into one row: all their values side by side, or just those that the query puts out. */
final class Pairing {
    /** For each slot of the row, its slot among the left values and then the right. */
    private final int[] sources;

    private final int leftWidth;

    Pairing(int[] sources, int leftWidth) {
        this.sources = sources;
        this.leftWidth = leftWidth;
    }

    /** The values of a side that has no event are null. */
    Event row(long time, @Nullable Event left, @Nullable Event right) {
        @Nullable Object[] row = new Object[sources.length];
        for (int i = 0; i < row.length; i++) {
            int source = sources[i];
            if (source < leftWidth) {
                row[i] = left == null ? null : left.get(source);
            } else {
                row[i] = right == null ? null : right.get(source - leftWidth);
            }
        }
        return new Event(time, row);
    }
}
