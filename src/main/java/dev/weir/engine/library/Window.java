package dev.weir.engine.library;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Relay;
import dev.weir.engine.state.Clock;
import java.util.function.Consumer;

/**
 * An operator that holds events for a while. It passes each on as current and later as expired, with the
 * same array of values. It is given current events only.
 */
public abstract class Window extends Relay {
    protected final Clock clock;

    protected Window(Site site) {
        super(site.next());
        this.clock = site.scope().clock();
    }

    /** Visits the events that have been current and have not yet expired, oldest first. */
    public abstract void contents(Consumer<Event> visitor);

    protected final void expire(Event event) {
        next.expired(event.at(clock.now()));
    }
}
