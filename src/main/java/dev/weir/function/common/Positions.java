package dev.weir.function.common;

import dev.weir.engine.event.EventException;
import dev.weir.engine.library.Arguments;

/** Positions in a text. They count code points from 0, so that no function cuts a character in two. */
public final class Positions {
    private Positions() {}

    public static int length(String text) {
        return text.codePointCount(0, text.length());
    }

    /** Where in the string a position is. The text's end is a position too. */
    public static int offset(String text, int position) {
        if (notNegative("the index", position) > length(text)) {
            throw pastTheEnd(text, position);
        }
        return text.offsetByCodePoints(0, position);
    }

    public static EventException pastTheEnd(String text, int position) {
        return new EventException("index " + position + " is past the end of a text of length " + length(text));
    }

    public static int notNegative(String what, Object number) {
        if ((Integer) number < 0) {
            throw new EventException(what + " must not be negative, but is " + number);
        }
        return (Integer) number;
    }

    /** Refuses a negative constant. */
    public static void vet(Arguments arguments, int index, String what) {
        Prepared.vet(arguments, index, number -> notNegative(what, number));
    }
}
