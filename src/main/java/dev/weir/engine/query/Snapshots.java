package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Operator;
import dev.weir.engine.state.OrderedEvents;
import dev.weir.engine.state.Schedule;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.Ticker;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds the rows that are in a query's windows, and at each tick gives them to the selection as one fresh batch. */
final class Snapshots implements Operator {
    private final Operator selection;
    private final OrderedEvents rows;

    /** An expired row of a join is a new array, so rows are known by their values. */
    private final Map<List<@Nullable Object>, Deque<Long>> numbers = new HashMap<>();

    Snapshots(long interval, Scope scope, Operator selection) {
        this.selection = selection;
        this.rows = new OrderedEvents(scope);
        scope.afterRestore(() -> rows.forEach(this::note));
        Ticker.declare(scope, Schedule.every(interval), this::take);
    }

    private void note(long number, Event row) {
        numbers.computeIfAbsent(Arrays.asList(row.values()), unused -> new ArrayDeque<>(1))
                .add(number);
    }

    private void take() {
        rows.forEach((number, row) -> selection.current(row));
        selection.reset();
        selection.flush();
    }

    @Override
    public void current(Event row) {
        note(rows.add(row), row);
    }

    @Override
    public void expired(Event row) {
        numbers.computeIfPresent(Arrays.asList(row.values()), (unused, same) -> {
            rows.remove(same.remove());
            return same.isEmpty() ? null : same;
        });
    }

    /** Each row has expired by itself before this. */
    @Override
    public void reset() {}

    @Override
    public void flush() {}
}
