package dev.weir.engine.query;

import java.util.Arrays;
import java.util.function.Consumer;

/** The keys that a partition has been told to expect, by their hashes. Shortly before their turn it has their state fetched. */
final class Lookahead {
    /** Enough for the waits to overlap, and few enough that what is fetched stays in the nearest caches. */
    private static final int AT_ONCE = 64;

    private final Consumer<int[]> fetcher;
    private int[] expected = {};
    private int next;
    private int fetched;
    private int end;

    Lookahead(Consumer<int[]> fetcher) {
        this.fetcher = fetcher;
    }

    void expect(String key) {
        if (next == end) {
            next = 0;
            fetched = 0;
            end = 0;
        }
        if (end == expected.length) {
            expected = Arrays.copyOfRange(expected, next, end + Math.max(AT_ONCE, end - next));
            fetched -= next;
            end -= next;
            next = 0;
        }
        expected[end++] = key.hashCode();
    }

    /** Forgets this key and those expected before it, or all if it was not expected. */
    void arrive(String key) {
        if (fetched <= next && end - next > 1) {
            fetched = Math.min(end, next + AT_ONCE);
            fetcher.accept(Arrays.copyOfRange(expected, next, fetched));
        }
        for (boolean found = false; !found && next < end; next++) {
            found = expected[next] == key.hashCode();
        }
    }
}
