package dev.weir.engine.window;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.engine.state.EventQueue;
import java.util.function.Consumer;

/** The last so many events. */
final class SlidingLengthWindow extends Window {
    private final int length;
    private final EventQueue events;

    SlidingLengthWindow(Site site, int length) {
        super(site);
        this.length = length;
        this.events = site.queue();
    }

    @Override
    public void current(Event event) {
        if (length == 0) {
            admit(event);
            expire(event);
            return;
        }
        hold(event);
        admit(event);
    }

    @Override
    public void endWith(Event event) {
        if (length == 0) {
            super.endWith(event);
            return;
        }
        hold(event);
        admitLast(event);
    }

    private void hold(Event event) {
        if (events.size() == length) {
            expire(events.removeFirst());
        }
        events.add(event);
    }

    @Override
    public void contents(Consumer<Event> visitor) {
        events.forEach(visitor);
    }
}
