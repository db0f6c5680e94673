package dev.weir.function.unique;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Values;
import dev.weir.engine.state.Clock;
import dev.weir.engine.state.LongState;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.Timer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** A set that forgets each key a fixed time after it was added. Null is a key like any other. */
final class RecentKeys {
    private final Clock clock;
    private final long interval;
    private final IntConsumer afterForgetting;
    private final MapState<LongState> deadlines;
    private final Timer expiry;

    /** The listener is told how many of the oldest keys have just been forgotten. */
    RecentKeys(Scope scope, long interval, IntConsumer afterForgetting) {
        this.clock = scope.clock();
        this.interval = interval;
        this.afterForgetting = afterForgetting;
        this.deadlines = scope.map(Scope::number);
        this.expiry = scope.timer(this::forgetOld);
    }

    /** Whether the key is new. Adding it again does not prolong its time. */
    boolean add(@Nullable Object value) {
        // An earlier query's timer can send an event at the very time that a key is due, before this timer fires.
        if (expiry.due() <= clock.now()) {
            forgetOld();
        }
        Object key = Values.key(value);
        if (deadlines.find(key) != null) {
            return false;
        }
        deadlines.obtain(key).set(clock.now() + interval);
        expiry.set(firstDeadline());
        return true;
    }

    private void forgetOld() {
        int before = deadlines.size();
        while (firstDeadline() <= clock.now()) {
            deadlines.remove(deadlines.firstKey());
        }
        expiry.set(firstDeadline());
        afterForgetting.accept(before - deadlines.size());
    }

    private long firstDeadline() {
        return deadlines.isEmpty()
                ? Clock.NEVER
                : requireNonNull(deadlines.find(deadlines.firstKey())).get();
    }
}
