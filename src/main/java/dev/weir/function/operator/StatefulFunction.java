package dev.weir.function.operator;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Relay;
import dev.weir.engine.library.Site;
import java.util.function.Function;

/** A stream function whose result depends on earlier events. Its body never sees an expired event. */
public final class StatefulFunction extends Relay {
    private final Failures failures;
    private final Outcomes outcomes;
    private final Function<Event, Outcome> body;

    /**
     * @param width the number of attributes that it adds
     * @param body throws to fail the event, and only before it has changed any state
     */
    public StatefulFunction(Site site, String name, int width, Function<Event, Outcome> body) {
        super(site.next());
        this.failures = new NamedFailures(name, site.failures());
        this.outcomes = new Outcomes(site, width);
        this.body = body;
    }

    @Override
    public void current(Event event) {
        Outcome outcome = Outcome.DROPPED;
        try {
            outcome = body.apply(event);
        } catch (RuntimeException failure) {
            failures.report(event, failure);
        }
        outcomes.remember(event, outcome);
        outcome.pass(event, next::current);
    }

    @Override
    public void expired(Event event) {
        outcomes.recall(event).pass(event, next::expired);
    }

    @Override
    public void reset() {
        outcomes.clear();
        next.reset();
    }
}
