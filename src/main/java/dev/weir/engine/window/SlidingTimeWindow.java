package dev.weir.engine.window;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.engine.state.EventQueue;
import dev.weir.engine.state.Timer;
import java.util.function.Consumer;

/** The events of the last so much time, and at most so many of them. They leave in the order in which they came. */
final class SlidingTimeWindow extends Window {
    private final long duration;
    private final int mostEvents;
    private final EventQueue events;
    private final Timer expiry;

    SlidingTimeWindow(Site site, long duration, int mostEvents) {
        super(site);
        this.duration = duration;
        this.mostEvents = mostEvents;
        this.events = site.queue();

        this.expiry = site.scope().timer(this::expireOld);
    }

    @Override
    public void current(Event event) {
        hold(event);
        admit(event);
    }

    @Override
    public void endWith(Event event) {
        hold(event);
        admitLast(event);
    }

    private void hold(Event event) {
        dropOld();
        if (events.size() == mostEvents) {
            expire(events.removeFirst());
        }
        events.add(event);
        expiry.set(events.firstTime() + duration);
    }

    private void dropOld() {
        while (!events.isEmpty() && events.firstTime() + duration <= clock.now()) {
            expire(events.removeFirst());
        }
    }

    private void expireOld() {
        dropOld();
        if (!events.isEmpty()) {
            expiry.set(events.firstTime() + duration);
        }
        next.flush();
    }

    @Override
    public void contents(Consumer<Event> visitor) {
        events.forEach(visitor);
    }
}
