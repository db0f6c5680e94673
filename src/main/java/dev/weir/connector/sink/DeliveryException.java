package dev.weir.connector.sink;

import java.time.Duration;

/** A delivery that failed. Its message names the cause, and holds no secret. */
public final class DeliveryException extends RuntimeException {
    private final boolean refusal;
    private final Duration retryAfter;

    public DeliveryException(String message, boolean refusal, Duration retryAfter) {
        super(message, null, false, false);
        this.refusal = refusal;
        this.retryAfter = retryAfter;
    }

    /** Whether the destination is well but does not want this event, so that trying again will hardly help. */
    public boolean isRefusal() {
        return refusal;
    }

    /** The least time that the destination asked to be left alone. */
    public Duration retryAfter() {
        return retryAfter;
    }
}
