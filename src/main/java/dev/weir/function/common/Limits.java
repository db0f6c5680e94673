package dev.weir.function.common;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How large a function's result may be. Past a limit, the event fails. */
public final class Limits {
    /** Of a text in characters, and of a list or a map as {@link #size} measures it. */
    public static final int MOST_SIZE = 16 * 1024 * 1024;

    /** The events that a tokenizer makes of one event. */
    public static final int MOST_TOKENS = 100_000;

    private static final int SIZE_OF_VALUE = 16;
    private static final long TOO_DEEP = Long.MAX_VALUE / 2;

    private Limits() {}

    public static void checkLength(long characters) {
        if (characters > MOST_SIZE) {
            throw new EventException("the result would have more than " + MOST_SIZE + " characters");
        }
    }

    public static void append(StringBuilder text, CharSequence more) {
        checkLength((long) text.length() + more.length());
        text.append(more);
    }

    public static void checkTokens(int tokens) {
        if (tokens > MOST_TOKENS) {
            throw new EventException("the event would make more than " + MOST_TOKENS + " events");
        }
    }

    /** The value, if it is neither too large nor too deep. */
    public static <T> T checked(T value) {
        if (value instanceof String text) {
            checkLength(text.length());
            return value;
        }
        long size = size(value);
        if (size >= TOO_DEEP) {
            throw new EventException("the result would be nested more than " + Json.MOST_DEPTH + " deep");
        }
        checkSize(size);
        return value;
    }

    static void checkSize(long size) {
        if (size > MOST_SIZE) {
            throw new EventException("the result would be larger than 16 MiB, counting " + SIZE_OF_VALUE
                    + " bytes for each value and 1 for each character");
        }
    }

    /** A part that occurs twice counts twice, as it is stored twice. Counting stops once past the limit. */
    static long size(@Nullable Object value) {
        return add(0, value, 0);
    }

    private static long add(long before, @Nullable Object value, int depth) {
        long size = before + SIZE_OF_VALUE;
        if (value instanceof Map<?, ?> map) {
            return addAll(addAll(size, map.keySet(), depth), map.values(), depth);
        }
        if (value instanceof Collection<?> items) {
            return addAll(size, items, depth);
        }
        return value instanceof String text ? size + text.length() : size;
    }

    private static long addAll(long before, Collection<?> items, int depth) {
        if (depth == Json.MOST_DEPTH) {
            return TOO_DEEP;
        }
        long size = before;
        for (Iterator<?> rest = items.iterator(); size <= MOST_SIZE && rest.hasNext(); ) {
            size = add(size, rest.next(), depth + 1);
        }
        return size;
    }
}
