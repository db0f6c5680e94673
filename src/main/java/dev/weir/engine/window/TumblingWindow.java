package dev.weir.engine.window;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.engine.state.LongState;
import dev.weir.engine.state.QueueState;
import dev.weir.engine.state.Scope;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * What all tumbling windows share. Events wait until their batch closes; then the last batch expires and
 * this one is current. A streaming window passes each event on at once, and expires it at the close.
 */
abstract class TumblingWindow extends Window {
    private final boolean expires;
    private final boolean stampsBounds;
    private final boolean reportsReplaced;
    private final boolean streaming;
    private final Batch waiting;
    private final QueueState<Event> released;
    private final LongState releasedCount;

    TumblingWindow(Site site, Function<Scope, Batch> batch, boolean streaming) {
        super(site);
        this.expires = site.expires();
        this.stampsBounds = site.needs().contains(Site.Need.BOUNDS);
        this.reportsReplaced = site.needs().contains(Site.Need.REPLACED);
        this.streaming = streaming;
        this.waiting = batch.apply(site.scope());
        this.released = site.scope().events();
        this.releasedCount = site.scope().number();
    }

    protected final void collect(Event event) {
        if (streaming) {
            release(event);
            return;
        }
        Event replaced;
        try {
            replaced = waiting.add(event);
        } catch (RuntimeException failure) {
            fail(event, failure);
            return;
        }
        if (replaced != null && reportsReplaced) {
            next.expired(replaced.at(clock.now()));
        }
    }

    /** Collects an event of the batch between these times. */
    protected final void collect(Event event, long start, long end) {
        collect(stampsBounds ? event.with(event.values().length, new Object[] {start, end}) : event);
    }

    protected final boolean isStreaming() {
        return streaming;
    }

    protected final boolean reportsReplaced() {
        return reportsReplaced;
    }

    /** The number of events in the open batch. */
    protected final long collected() {
        return streaming ? releasedCount.get() : waiting.size();
    }

    /** Whether closing a batch now would do nothing. */
    protected final boolean isIdle() {
        return waiting.size() == 0 && releasedCount.get() == 0;
    }

    /** Closes the open batch. The caller flushes. */
    protected final void close() {
        show();
        discard();
    }

    /** Passes on the open batch as it is so far, and leaves it open. */
    protected final void show() {
        if (isIdle()) {
            return;
        }
        released.forEach(this::expire);
        released.clear();
        releasedCount.set(0);
        next.reset();
        waiting.forEach(this::release);
    }

    /** Starts a new batch without passing the open one on. */
    protected final void discard() {
        waiting.clear();
    }

    private void release(Event event) {
        if (expires) {
            released.add(event);
        }
        releasedCount.add(1);
        admit(event);
    }

    @Override
    public final void contents(Consumer<Event> visitor) {
        released.forEach(visitor);
    }
}
