package dev.weir.engine.query;

import dev.weir.engine.state.Footprint;
import org.jspecify.annotations.Nullable;

/**
 * A way to a partition's keys in one step, by hash alone, so that the state of many can be fetched side by side. A key
 * that finds its few places taken is left out, so it stands in front of a map, and colliding keys cannot slow it.
 */
final class KeyCache {
    private static final int PLACES_FOR_A_KEY = 3;
    private static final int TRIES = 4;
    private static final int MOST_PLACES = 1 << 22;
    private static final Object[] NO_FOOTPRINT = {};

    /** A key, with the objects that an event for it will use. */
    abstract static class Entry {
        /** Some of those objects come and go, so they are listed afresh after so many uses. */
        private static final int USES = 64;

        final String value;
        private Object[] footprint = NO_FOOTPRINT;
        private int uses;

        Entry(String value) {
            this.value = value;
        }

        abstract void addTo(Footprint parts);

        private Object[] footprint() {
            if (uses++ % USES == 0) {
                Footprint parts = new Footprint();
                parts.add(value);
                addTo(parts);
                footprint = parts.list(footprint);
            }
            return footprint;
        }
    }

    private int capacity = 2;
    private int[] hashes = new int[capacity + TRIES];
    private @Nullable Entry[] entries = new Entry[capacity + TRIES];

    @Nullable
    Entry find(String key) {
        Entry entry = entries[place(key.hashCode())];
        return entry != null && entry.value.equals(key) ? entry : null;
    }

    /** Adds one of so many keys. When it grows it starts empty, and fills again as keys are missed. */
    void add(Entry entry, int keys) {
        if (capacity / PLACES_FOR_A_KEY < keys && capacity < MOST_PLACES) {
            capacity *= 2;
            hashes = new int[capacity + TRIES];
            entries = new Entry[capacity + TRIES];
        }
        int hash = entry.value.hashCode();
        for (int first = home(hash), at = first; at < first + TRIES; at++) {
            if (entries[at] == null) {
                hashes[at] = hash;
                entries[at] = entry;
                return;
            }
            if (hashes[at] == hash) {
                return;
            }
        }
    }

    void remove(Entry entry) {
        for (int first = home(entry.value.hashCode()), at = first; at < first + TRIES; at++) {
            entries[at] = entries[at] == entry ? null : entries[at];
        }
    }

    /** Each step is done for all the keys before the next, which is what lets the waits overlap. */
    void fetch(int[] wanted) {
        @Nullable Entry[] found = new Entry[wanted.length];
        for (int i = 0; i < wanted.length; i++) {
            found[i] = entries[place(wanted[i])];
        }
        Footprint.fetchEach(found);
        Object[][] footprints = new Object[found.length][];
        for (int i = 0; i < found.length; i++) {
            Entry entry = found[i];
            footprints[i] = entry == null ? NO_FOOTPRINT : entry.footprint();
        }
        Footprint.fetch(footprints);
    }

    /** Where this hash is, or else some place that has another. */
    private int place(int hash) {
        int at = home(hash);
        for (int last = at + TRIES - 1; at < last && hashes[at] != hash; ) {
            at++;
        }
        return at;
    }

    /** Fibonacci hashing: the top bits of the product depend on all of the hash's. */
    private int home(int hash) {
        return (hash * 0x9E3779B9) >>> (Integer.numberOfLeadingZeros(capacity) + 1);
    }
}
