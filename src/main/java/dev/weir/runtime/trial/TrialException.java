package dev.weir.runtime.trial;

/** A line of a test or an input that makes no sense. */
public final class TrialException extends RuntimeException {
    private final int line;

    TrialException(int line, String message) {
        super(message, null, false, false);
        this.line = line;
    }

    public int line() {
        return line;
    }
}
