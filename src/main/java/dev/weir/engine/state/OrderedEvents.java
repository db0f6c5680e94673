package dev.weir.engine.state;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Event;
import java.util.function.BiConsumer;

/** Events in the order of their arrival, any of which can leave. Each has a number that grows with that order. */
public final class OrderedEvents {
    private final MapState<ValueState<Event>> events;
    private final LongState lastNumber;

    public OrderedEvents(Scope scope) {
        this.events = scope.map(Scope::event);
        this.lastNumber = scope.number();
    }

    public int size() {
        return events.size();
    }

    public long add(Event event) {
        long number = lastNumber.add(1);
        events.obtain(number).set(event);
        return number;
    }

    public Event remove(long number) {
        Event event = requireNonNull(requireNonNull(events.find(number)).get());
        events.remove(number);
        return event;
    }

    public void clear() {
        events.clear();
    }

    public void forEach(BiConsumer<Long, Event> visitor) {
        events.forEach((number, event) -> visitor.accept((Long) requireNonNull(number), requireNonNull(event.get())));
    }
}
