package dev.weir.runtime.loop;

/** There is too much under way to take more. Nothing was stored. */
public final class OverloadException extends RuntimeException {
    public OverloadException(String message) {
        super(message, null, false, false);
    }
}
