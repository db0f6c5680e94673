package dev.weir.connector.source;

/** A connection that failed or broke. Its message names the cause, and holds no secret. */
public final class SourceException extends RuntimeException {
    public SourceException(String message) {
        super(message, null, false, false);
    }
}
