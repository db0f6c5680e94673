package dev.weir.connector.sink;

/** A delivery that must wait for an earlier one, which has just failed. It uses up no attempt. */
public final class HeldBackException extends RuntimeException {
    public HeldBackException() {
        super("an earlier delivery has failed", null, false, false);
    }
}
