package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Operator;
import dev.weir.engine.event.Relay;

/** Stands in for the window of a join's side that has none: each event leaves as soon as it has come. */
final class Passing extends Relay {
    private final boolean expires;

    Passing(boolean expires, Operator next) {
        super(next);
        this.expires = expires;
    }

    @Override
    public void current(Event event) {
        next.current(event);
        if (expires) {
            next.expired(event);
        }
        next.reset();
    }
}
