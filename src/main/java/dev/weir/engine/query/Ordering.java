package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Operator;
import dev.weir.engine.event.Relay;
import dev.weir.engine.event.Values;
import dev.weir.streamql.plan.Selection;
import java.util.ArrayList;
import java.util.List;

/** Sorts each batch, with nulls last, and keeps the rows from the offset up to the limit. */
final class Ordering extends Relay {
    private record Ranked(Event row, boolean expired) {}

    private final Selection plan;
    private final long needed;
    private final List<Ranked> batch = new ArrayList<>();

    Ordering(Selection plan, Operator next) {
        super(next);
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
            batch.sort(this::compare);
            batch.subList((int) needed, batch.size()).clear();
        }
    }

    @Override
    public void flush() {
        batch.sort(this::compare);
        batch.stream().skip(plan.offset()).limit(plan.limit()).forEach(ranked -> {
            Event row = ranked.row().resized(plan.columns().size());
            if (ranked.expired()) {
                next.expired(row);
            } else {
                next.current(row);
            }
        });
        batch.clear();
        next.flush();
    }

    private int compare(Ranked left, Ranked right) {
        for (int i = 0; i < plan.orderBy().size(); i++) {
            Object a = left.row().get(plan.columns().size() + i);
            Object b = right.row().get(plan.columns().size() + i);
            int order = a == null || b == null
                    ? Boolean.compare(a == null, b == null)
                    : plan.orderBy().get(i).descending() ? Values.compare(b, a) : Values.compare(a, b);
            if (order != 0) {
                return order;
            }
        }
        return 0;
    }
}
