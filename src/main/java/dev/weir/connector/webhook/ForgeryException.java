package dev.weir.connector.webhook;

/** A request that cannot show that it comes from its sender. The message tells nothing of the secret. */
public final class ForgeryException extends RuntimeException {
    ForgeryException(String message) {
        super(message, null, false, false);
    }
}
