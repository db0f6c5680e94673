package dev.weir.function.reorder;

import dev.weir.engine.event.Event;
import dev.weir.engine.state.LongState;
import dev.weir.engine.state.Scope;

/** The slack that would have put every event so far in order. */
final class LongestDelay implements Slack {
    private final LongState longest;

    LongestDelay(Scope scope) {
        this.longest = scope.number();
    }

    @Override
    public void observe(Event event, long delay) {
        if (delay > longest.get()) {
            longest.set(delay);
        }
    }

    @Override
    public long length() {
        return longest.get();
    }
}
