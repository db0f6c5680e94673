package dev.weir.runtime.inbox;

/** The worker is too far behind to take more. Nothing was stored. */
public final class InboxFullException extends RuntimeException {
    InboxFullException() {
        super("the worker's backlog is at its limit", null, false, false);
    }
}
