package dev.weir.function.regex;

import dev.weir.engine.event.EventException;

/** A text that fails the event once a match has read it too often. */
final class MeteredText implements CharSequence {
    private static final long MOST_STEPS = 200_000_000;

    private final String text;
    private long readsLeft;

    MeteredText(String text, long stepsForEachRead) {
        this.text = text;
        this.readsLeft = MOST_STEPS / stepsForEachRead;
    }

    @Override
    public char charAt(int index) {
        if (--readsLeft < 0) {
            throw new EventException("the match takes more than " + MOST_STEPS + " steps; simplify the pattern");
        }
        return text.charAt(index);
    }

    @Override
    public int length() {
        return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
        return text.substring(start, end);
    }

    @Override
    public String toString() {
        return text;
    }
}
