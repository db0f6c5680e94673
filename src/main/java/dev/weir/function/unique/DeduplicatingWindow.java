package dev.weir.function.unique;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.engine.state.QueueState;
import dev.weir.function.operator.NamedFailures;
import java.util.function.Consumer;

/** The event that brought each recent key. It expires when its key is forgotten. */
final class DeduplicatingWindow extends Window {
    private final Evaluator key;
    private final Failures failures;
    private final QueueState<Event> events;
    private final RecentKeys keys;

    DeduplicatingWindow(Site site, Evaluator key, long interval) {
        super(site);
        this.key = key;
        this.failures = new NamedFailures(UniqueFunctions.NAME, site.failures());
        this.events = site.scope().events();
        this.keys = new RecentKeys(site.scope(), interval, this::expireOldest);
    }

    @Override
    public void current(Event event) {
        Object value;
        try {
            value = key.evaluate(event);
        } catch (RuntimeException failure) {
            failures.report(event, failure);
            return;
        }
        if (keys.add(value)) {
            events.add(event);
            admit(event);
        }
    }

    private void expireOldest(int count) {
        for (int i = 0; i < count; i++) {
            expire(events.removeFirst());
        }
        next.flush();
    }

    @Override
    public void contents(Consumer<Event> visitor) {
        events.forEach(visitor);
    }
}
