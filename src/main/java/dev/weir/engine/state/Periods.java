package dev.weir.engine.state;

import java.util.OptionalLong;

/** Time cut into equal periods, counted from a given start or else from the first use. */
public final class Periods {
    private final Clock clock;
    private final long length;
    private final OptionalLong start;
    private final ValueState<Long> origin;
    private final Timer end;

    public Periods(Scope scope, long length, OptionalLong start, Runnable atEnd) {
        this.clock = scope.clock();
        this.length = length;
        this.start = start;
        this.origin = scope.value();
        this.end = scope.timer(atEnd);
    }

    /** Has the action run when the present period ends. */
    public void awaitEnd() {
        if (!end.isSet()) {
            end.set(endOfPeriodAt(clock.now()));
        }
    }

    private long endOfPeriodAt(long time) {
        Long first = origin.get();
        if (first == null) {
            first = Math.floorMod(start.orElse(time), length);
            origin.set(first);
        }
        return time - Math.floorMod(time - first, length) + length;
    }
}
