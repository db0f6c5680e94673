package dev.weir.runtime;

/** A request about a worker that cannot be met. Its message tells the user why. */
public final class RequestException extends RuntimeException {
    public enum Reason {
        NOT_FOUND,
        CONFLICT,
        /** The worker or the query has errors. */
        INVALID
    }

    private final Reason reason;

    RequestException(Reason reason, String message) {
        super(message, null, false, false);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
