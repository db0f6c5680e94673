package dev.weir.engine.event;

import static java.util.Objects.requireNonNullElse;

/** Fails the event at hand, and no other. Its message is for the user. */
public final class EventException extends RuntimeException {
    private static final int LONGEST_MESSAGE = 1000;

    public EventException(String message) {
        super(message, null, false, false);
    }

    public static String describe(RuntimeException cause) {
        String message = requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
        return message.length() > LONGEST_MESSAGE ? message.substring(0, LONGEST_MESSAGE) + "…" : message;
    }
}
