package dev.weir.engine.window;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.OrderedEvents;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.ValueState;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The first so many events in some order. Of equal ones, the newest leaves first, and nulls come last. */
final class SortWindow extends Window {
    private record Ranked(long number, @Nullable Object[] keys) {}

    private final int length;
    private final Evaluator[] keys;
    private final OrderedEvents events;
    private final MapState<ValueState<Event>> sortKeys;
    private final NavigableSet<Ranked> ranking;

    SortWindow(Site site, int length, Evaluator[] keys, List<Boolean> descending) {
        super(site);
        this.length = length;
        this.keys = keys;
        this.events = new OrderedEvents(site.scope());
        this.sortKeys = site.scope().map(Scope::event);
        this.ranking = new TreeSet<>(
                Comparator.comparing(Ranked::keys, Values.order(0, descending)).thenComparingLong(Ranked::number));
        site.scope()
                .afterRestore(() -> sortKeys.forEach((number, stored) -> ranking.add(new Ranked(
                        (Long) requireNonNull(number),
                        requireNonNull(stored.get()).values()))));
    }

    @Override
    public void current(Event event) {
        Object[] values = read(event, keys);
        if (values == null) {
            return;
        }
        long number = events.add(event);
        sortKeys.obtain(number).set(new Event(0, values));
        ranking.add(new Ranked(number, values));
        admit(event);
        if (events.size() > length) {
            long last = requireNonNull(ranking.pollLast()).number();
            sortKeys.remove(last);
            expire(events.remove(last));
        }
    }

    @Override
    public void contents(Consumer<Event> visitor) {
        events.forEach((number, event) -> visitor.accept(event));
    }
}
