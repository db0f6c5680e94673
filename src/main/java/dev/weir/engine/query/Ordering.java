package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Operator;
import dev.weir.engine.event.Relay;
import dev.weir.engine.event.Values;
import dev.weir.streamql.plan.Selection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Sorts each batch, with nulls last, and keeps the rows from the offset up to the limit. */
final class Ordering extends Relay {
    private record Ranked(Event row, boolean expired) {}

    private final Selection plan;
    private final long needed;
    private final List<Ranked> batch = new ArrayList<>();

    private final int width;
    private final Comparator<Ranked> order;

    /** The sort keys follow so many slots, which are what it passes on. */
    Ordering(Selection plan, int width, Operator next) {
        super(next);
        this.width = width;
        this.order = Comparator.comparing(
                ranked -> ranked.row().values(),
                Values.order(
                        width,
                        plan.orderBy().stream().map(Selection.Sort::descending).toList()));
        this.plan = plan;
        this.needed = plan.offset() + Math.min(plan.limit(), Integer.MAX_VALUE);
    }

    static boolean isNeeded(Selection plan) {
        return !plan.orderBy().isEmpty() || plan.offset() > 0 || plan.limit() < Long.MAX_VALUE;
    }

    @Override
    public void current(Event event) {
        add(new Ranked(event, false));
    }

    @Override
    public void expired(Event event) {
        add(new Ranked(event, true));
    }

    /** The top few of a large batch need not hold all of it. */
    private void add(Ranked row) {
        batch.add(row);
        if (batch.size() > 2 * needed + 1000) {
            batch.sort(order);
            batch.subList((int) needed, batch.size()).clear();
        }
    }

    @Override
    public void flush() {
        batch.sort(order);
        batch.stream().skip(plan.offset()).limit(plan.limit()).forEach(ranked -> {
            Event row = ranked.row().resized(width);
            if (ranked.expired()) {
                next.expired(row);
            } else {
                next.current(row);
            }
        });
        batch.clear();
        next.flush();
    }
}
