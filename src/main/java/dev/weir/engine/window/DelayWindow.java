package dev.weir.engine.window;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.engine.state.QueueState;
import dev.weir.engine.state.Timer;
import java.util.function.Consumer;

/** Holds each event back for so much time. A join finds the events that are still held, and none ever expires. */
final class DelayWindow extends Window {
    private final long delay;
    private final QueueState<Event> events;
    private final Timer release;

    DelayWindow(Site site, long delay) {
        super(site);
        this.delay = delay;
        this.events = site.scope().events();
        this.release = site.scope().timer(this::releaseDue);
    }

    @Override
    public void current(Event event) {
        events.add(event.at(clock.now()));
        noteEntered(event);
        release.set(events.first().time() + delay);
    }

    private void releaseDue() {
        while (!events.isEmpty() && events.first().time() + delay <= clock.now()) {
            Event event = events.removeFirst();
            noteLeft(event);
            next.current(event.at(clock.now()));
        }
        if (!events.isEmpty()) {
            release.set(events.first().time() + delay);
        }
        next.flush();
    }

    @Override
    public void contents(Consumer<Event> visitor) {
        events.forEach(visitor);
    }
}
