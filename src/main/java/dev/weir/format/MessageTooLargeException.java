package dev.weir.format;

/** A message past a limit of size, which no change but splitting it would mend. */
public final class MessageTooLargeException extends RuntimeException {
    public MessageTooLargeException(String message) {
        super(message, null, false, false);
    }
}
