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

    /**
     * Means {@link #current} and then {@link #flush}. Most batches have one row, and an operator that knows
     * that no more will come can pass it straight on, where otherwise it would have to hold it.
     */
    default void endWith(Event event) {
        current(event);
        flush();
    }

    /** False if an expired event would have no effect, so that the work of making one can be saved. */
    default boolean heedsExpired() {
        return true;
    }

    /**
     * Called as the query is built, by a window right before it that can always list the events that are current
     * and have not expired, in order. State that follows from those need not be stored.
     */
    default void follow(Consumer<Consumer<Event>> contents) {}

    /** The slots that it reads of an expired event if it {@linkplain #follow follows} the window. The rest may be null. */
    default SlotSet expiredSlots() {
        return SlotSet.ALL;
    }

    /** Takes these events as one batch. */
    default void accept(List<Event> batch) {
        int last = batch.size() - 1;
        for (int i = 0; i < last; i++) {
            current(batch.get(i));
        }
        if (last < 0) {
            flush();
        } else {
            endWith(batch.get(last));
        }
    }

    /** An operator that hands over each current event, and has no use for the rest. */
    static Operator taking(Consumer<Event> taker) {
        return new Operator() {
            @Override
            public void current(Event event) {
                taker.accept(event);
            }

            @Override
            public void endWith(Event event) {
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
