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

    /** Has the action run when the present period ends, and gives that time. */
    public long awaitEnd() {
        if (!end.isSet()) {
            end.set(Schedule.every(length).after(begin(), clock.now()));
        }
        return end.due();
    }

    /** Counts from now, unless counting has begun. Gives a time at which some period starts. */
    public long begin() {
        Long first = origin.get();
        if (first == null) {
            first = Math.floorMod(start.orElse(clock.now()), length);
            origin.set(first);
        }
        return first;
    }

    /** Drops the present period. With no given start, the next one begins now. */
    public void restart() {
        origin.set(null);
        end.cancel();
        begin();
    }
}
