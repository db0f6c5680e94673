package dev.weir.engine.event;

import java.util.List;
import java.util.function.Consumer;

/**
 * One stage of a query. Events come in batches, each ended by {@link #flush}: one arriving event is a
 * batch, and so is all that a window gives up at one time.
 *
 * <p>An operator works out whatever can fail before it changes its state. It reports a failure and goes
 * on with the next event, so one bad event never harms another.
 */
public interface Operator {
    void current(Event event);

    /** An event that was current has left its window. Its time is the time when it left. */
    void expired(Event event);

    /** Every event so far has left its window. */
    void reset();

    void flush();

    /** Takes these events as one batch. */
    default void accept(List<Event> batch) {
        for (Event event : batch) {
            current(event);
        }
        flush();
    }

    /** An operator that hands over each current event, and has no use for the rest. */
    static Operator taking(Consumer<Event> taker) {
        return new Operator() {
            @Override
            public void current(Event event) {
                taker.accept(event);
            }

            @Override
            public void expired(Event event) {}

            @Override
            public void reset() {}

            @Override
            public void flush() {}
        };
    }
}
