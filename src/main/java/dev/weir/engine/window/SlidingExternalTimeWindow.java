package dev.weir.engine.window;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.engine.state.QueueState;
import java.util.function.Consumer;

/** The events whose own timestamps are within so much time of the latest event's. Only an arrival makes one expire. */
final class SlidingExternalTimeWindow extends Window {
    private final Evaluator timestamp;
    private final long duration;
    private final QueueState<Event> events;
    private final QueueState<Long> timestamps;

    SlidingExternalTimeWindow(Site site, Evaluator timestamp, long duration) {
        super(site);
        this.timestamp = timestamp;
        this.duration = duration;
        this.events = site.scope().events();
        this.timestamps = site.scope().values();
    }

    @Override
    public void current(Event event) {
        Object[] values = read(event, timestamp);
        if (values == null) {
            return;
        }
        long time = (Long) values[0];
        while (!events.isEmpty() && timestamps.first() <= time - duration) {
            timestamps.removeFirst();
            expire(events.removeFirst());
        }
        events.add(event);
        timestamps.add(time);
        admit(event);
    }

    @Override
    public void contents(Consumer<Event> visitor) {
        events.forEach(visitor);
    }
}
