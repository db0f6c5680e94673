package dev.weir.engine.window;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.engine.state.QueueState;
import dev.weir.engine.state.Timer;
import java.util.function.Consumer;

/** The events that arrived within the last so much time, and at most so many of them. */
final class SlidingTimeWindow extends Window {
    private final long duration;
    private final int mostEvents;
    private final QueueState<Event> events;
    private final Timer expiry;

    SlidingTimeWindow(Site site, long duration, int mostEvents) {
        super(site);
        this.duration = duration;
        this.mostEvents = mostEvents;
        this.events = site.scope().events();
        this.expiry = site.scope().timer(this::expireOld);
    }

    @Override
    public void current(Event event) {
        if (events.size() == mostEvents) {
            expire(events.removeFirst());
        }
        events.add(event.at(clock.now()));
        expiry.set(events.first().time() + duration);
        next.current(event);
    }

    private void expireOld() {
        while (!events.isEmpty() && events.first().time() + duration <= clock.now()) {
            expire(events.removeFirst());
        }
        if (!events.isEmpty()) {
            expiry.set(events.first().time() + duration);
        }
        next.flush();
    }

    @Override
    public void contents(Consumer<Event> visitor) {
        events.forEach(visitor);
    }
}
