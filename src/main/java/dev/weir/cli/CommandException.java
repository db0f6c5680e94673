package dev.weir.cli;

import org.jspecify.annotations.Nullable;

/** Ends a command. Its message is all that the user sees. */
final class CommandException extends RuntimeException {
    CommandException(String message) {
        super(message, null, false, false);
    }

    static CommandException at(Object place, @Nullable String problem) {
        return new CommandException(place + ": error: " + problem);
    }
}
