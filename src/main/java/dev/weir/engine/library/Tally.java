package dev.weir.engine.library;

import dev.weir.engine.state.LongState;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.Scope;
import java.util.Comparator;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An aggregator that counts how often each value is present, and reads its result from those counts. */
public class Tally implements Aggregator {
    public interface Reading {
        @Nullable
        Object of(Tally tally);
    }

    private final MapState<LongState> counts;
    private final Reading reading;

    /** Keeps the values in the order of their arrival. */
    public Tally(Scope scope, Reading reading) {
        this.counts = scope.map(Scope::number);
        this.reading = reading;
    }

    /** Keeps the values in the given order, which must cope with null if null is added. */
    public Tally(Scope scope, Comparator<Object> order, Reading reading) {
        this.counts = scope.sortedMap(order, Scope::number);
        this.reading = reading;
    }

    public final long count(@Nullable Object value) {
        LongState count = counts.find(value);
        return count == null ? 0 : count.get();
    }

    public final Set<@Nullable Object> values() {
        return counts.keys();
    }

    @Override
    public void add(@Nullable Object value) {
        counts.obtain(value).add(1);
    }

    @Override
    public void remove(@Nullable Object value) {
        LongState count = counts.find(value);
        if (count != null && count.add(-1) == 0) {
            counts.remove(value);
        }
    }

    @Override
    public final void reset() {
        counts.clear();
    }

    @Override
    public @Nullable Object result() {
        return reading.of(this);
    }
}
