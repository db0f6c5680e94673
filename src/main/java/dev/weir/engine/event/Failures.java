package dev.weir.engine.event;

/** Where an operator reports an event that it could not handle. */
public interface Failures {
    /** For an expired event, whose failure was reported when it was current. */
    Failures REPEATED = (event, cause) -> {};

    void record(Event event, String cause);

    /** Records the failure, unless the trouble is not the event's. */
    default void report(Event event, RuntimeException cause) {
        if (cause instanceof EngineAbortedException) {
            throw cause;
        }
        record(event, EventException.describe(cause));
    }
}
