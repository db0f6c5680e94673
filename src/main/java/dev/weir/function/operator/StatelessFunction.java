package dev.weir.function.operator;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Relay;
import dev.weir.engine.library.Site;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A stream function that adds attributes and learns nothing, so an expired event gets the same ones again. */
public final class StatelessFunction extends Relay {
    private final Failures failures;
    private final Function<Event, @Nullable Object[]> body;

    /** The body gives the added values, or throws to fail the event. */
    public StatelessFunction(Site site, String name, Function<Event, @Nullable Object[]> body) {
        super(site.next());
        this.failures = new NamedFailures(name, site.failures());
        this.body = body;
    }

    @Override
    public void current(Event event) {
        Event extended = extend(event, failures);
        if (extended != null) {
            next.current(extended);
        }
    }

    @Override
    public void expired(Event event) {
        Event extended = extend(event, Failures.REPEATED);
        if (extended != null) {
            next.expired(extended);
        }
    }

    private @Nullable Event extend(Event event, Failures blamed) {
        try {
            return event.with(event.values().length, body.apply(event));
        } catch (RuntimeException failure) {
            blamed.report(event, failure);
            return null;
        }
    }
}
