package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Operator;
import dev.weir.engine.event.Relay;
import dev.weir.engine.expression.Finder;
import dev.weir.streamql.plan.Input;
import java.util.List;

/** Joins each event with the matching rows of a table. One event's matches are one batch. */
final class TableJoiner extends Relay {
    private final Finder finder;
    private final int width;
    private final boolean keepsUnmatched;
    private final Failures failures;

    TableJoiner(Input.TableJoin plan, Finder finder, Failures failures, Operator next) {
        super(next);
        this.finder = finder;
        this.width = plan.lookup().offset() + plan.lookup().table().attributes().size();
        this.keepsUnmatched = plan.keepsUnmatched();
        this.failures = failures;
    }

    @Override
    public void current(Event event) {
        join(event, failures).forEach(next::current);
        next.flush();
    }

    @Override
    public void expired(Event event) {
        join(event, Failures.REPEATED).forEach(next::expired);
        next.flush();
    }

    private List<Event> join(Event event, Failures blamed) {
        try {
            List<Event> joined =
                    finder.find(event).stream().map(Finder.Match::joined).toList();
            return joined.isEmpty() && keepsUnmatched ? List.of(event.resized(width)) : joined;
        } catch (RuntimeException failure) {
            blamed.report(event, failure);
            return List.of();
        }
    }
}
