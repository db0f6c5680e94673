package dev.weir.engine.window;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.engine.state.LongState;
import dev.weir.engine.state.QueueState;
import java.util.function.Consumer;

/**
 * What all tumbling windows share. Events wait until their batch closes; then the last batch expires and
 * this one is current. A streaming window passes each event on at once, and expires it at the close.
 */
abstract class TumblingWindow extends Window {
    private final boolean expires;
    private final boolean streaming;
    private final QueueState<Event> waiting;
    private final QueueState<Event> released;
    private final LongState releasedCount;

    TumblingWindow(Site site, boolean streaming) {
        super(site);
        this.expires = site.expires();
        this.streaming = streaming;
        this.waiting = site.scope().events();
        this.released = site.scope().events();
        this.releasedCount = site.scope().number();
    }

    protected final void collect(Event event) {
        if (streaming) {
            release(event);
        } else {
            waiting.add(event);
        }
    }

    protected final boolean isStreaming() {
        return streaming;
    }

    /** The number of events in the open batch. */
    protected final long collected() {
        return streaming ? releasedCount.get() : waiting.size();
    }

    /** Whether closing a batch now would do nothing. */
    protected final boolean isIdle() {
        return waiting.isEmpty() && releasedCount.get() == 0;
    }

    /** Closes the open batch. The caller flushes. */
    protected final void close() {
        if (isIdle()) {
            return;
        }
        released.forEach(this::expire);
        released.clear();
        releasedCount.set(0);
        next.reset();
        waiting.forEach(this::release);
        waiting.clear();
    }

    private void release(Event event) {
        if (expires) {
            released.add(event);
        }
        releasedCount.add(1);
        next.current(event);
    }

    @Override
    public final void contents(Consumer<Event> visitor) {
        released.forEach(visitor);
    }
}
