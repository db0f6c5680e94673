package dev.weir.function.operator;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Site;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.QueueState;
import dev.weir.engine.state.Scope;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What became of each event that is still in the window before a stream function. An aggregate further
 * on takes back what expires, so the rows that expire must be those that were current, whatever the
 * function has learnt since. Nothing is kept unless the site says that its events expire.
 */
public final class Outcomes {
    private final boolean expires;
    private final Outcome unknown;
    private final MapState<QueueState<List<List<@Nullable Object>>>> byValues;

    /** The width is the number of attributes that the function adds. */
    public Outcomes(Site site, int width) {
        this.expires = site.expires();
        this.unknown = Outcome.adding(new Object[width]);
        this.byValues = site.scope().map(Scope::values);
    }

    public void remember(Event event, Outcome outcome) {
        if (expires) {
            byValues.obtain(Arrays.asList(event.values())).add(outcome.rows());
        }
    }

    /** Takes the outcome of the oldest event with these values. If none was kept, it is one row of nulls. */
    public Outcome recall(Event event) {
        List<@Nullable Object> values = Arrays.asList(event.values());
        QueueState<List<List<@Nullable Object>>> alike = byValues.find(values);
        if (alike == null) {
            return unknown;
        }
        Outcome outcome = new Outcome(alike.removeFirst());
        if (alike.isEmpty()) {
            byValues.remove(values);
        }
        return outcome;
    }

    public void clear() {
        byValues.clear();
    }
}
