package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Operator;
import dev.weir.engine.event.Relay;
import java.util.List;

/** Joins each event with its matches. One event's matches are one batch. */
abstract class Joiner extends Relay {
    private final Failures failures;
    private final boolean joinsExpired;

    /** If it does not join expired events, it drops them. */
    Joiner(Failures failures, boolean joinsExpired, Operator next) {
        super(next);
        this.joinsExpired = joinsExpired;
        this.failures = failures;
    }

    /** The joined rows for an event. It may throw. */
    abstract List<Event> matches(Event event);

    @Override
    public final void current(Event event) {
        next.accept(join(event, failures));
    }

    @Override
    public final void endWith(Event event) {
        current(event);
    }

    @Override
    public final void expired(Event event) {
        if (joinsExpired) {
            join(event, Failures.REPEATED).forEach(next::expired);
            next.flush();
        }
    }

    private List<Event> join(Event event, Failures blamed) {
        try {
            return matches(event);
        } catch (RuntimeException failure) {
            blamed.report(event, failure);
            return List.of();
        }
    }
}
