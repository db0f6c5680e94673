package dev.weir.engine.event;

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
}
