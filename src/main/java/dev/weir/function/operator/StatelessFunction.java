package dev.weir.function.operator;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Operator;
import dev.weir.engine.event.Relay;
import dev.weir.engine.library.Site;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A stream function that learns nothing, so an expired event makes the same rows again. They all stay in its batch. */
public final class StatelessFunction extends Relay {
    private final Failures failures;
    private final Function<Event, List<@Nullable Object[]>> body;

    private StatelessFunction(Failures failures, Function<Event, List<@Nullable Object[]>> body, Operator next) {
        super(next);
        this.failures = failures;
        this.body = body;
    }

    /** One row for each event. The body gives the added values, or throws to fail the event. */
    public static Operator adding(Site site, String name, Function<Event, @Nullable Object[]> body) {
        return making(site, name, event -> Collections.singletonList(body.apply(event)));
    }

    /** Any number of rows for each event. */
    public static Operator making(Site site, String name, Function<Event, List<@Nullable Object[]>> body) {
        return new StatelessFunction(new NamedFailures(name, site.failures()), body, site.next());
    }

    @Override
    public void current(Event event) {
        rows(event, failures).forEach(added -> next.current(event.with(event.values().length, added)));
    }

    @Override
    public void expired(Event event) {
        rows(event, Failures.REPEATED).forEach(added -> next.expired(event.with(event.values().length, added)));
    }

    private List<@Nullable Object[]> rows(Event event, Failures blamed) {
        try {
            return body.apply(event);
        } catch (RuntimeException failure) {
            blamed.report(event, failure);
            return List.of();
        }
    }
}
