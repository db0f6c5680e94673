package dev.weir.store;

/** The store cannot be opened. The message tells the user why. */
public final class StoreException extends RuntimeException {
    public StoreException(String message) {
        super(message, null, false, false);
    }
}
