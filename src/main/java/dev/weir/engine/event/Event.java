package dev.weir.engine.event;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A time and some values, by position. Nobody changes the values once the event is passed on. */
public final class Event {
    private final long time;
    private final @Nullable Object[] values;

    public Event(long time, @Nullable Object[] values) {
        this.time = time;
        this.values = values;
    }

    /** Milliseconds since 1970, on the worker's clock. */
    public long time() {
        return time;
    }

    public @Nullable Object get(int slot) {
        return values[slot];
    }

    /** The array itself, which also identifies the event through changes of time. */
    public @Nullable Object[] values() {
        return values;
    }

    public Event at(long newTime) {
        return newTime == time ? this : new Event(newTime, values);
    }

    /** A copy with this many slots, cut short or filled with nulls. */
    public Event resized(int width) {
        return new Event(time, Arrays.copyOf(values, width));
    }

    /** A copy with the given values in the slots from {@code offset} on, and nothing after them. */
    public Event with(int offset, @Nullable Object[] more) {
        Event longer = resized(offset + more.length);
        System.arraycopy(more, 0, longer.values, offset, more.length);
        return longer;
    }

    /** Lays its values into a wider row. For so few, a loop is faster than {@code System.arraycopy}. */
    public void copyTo(@Nullable Object[] row, int offset) {
        for (int i = 0; i < values.length; i++) {
            row[offset + i] = values[i];
        }
    }

    @Override
    public String toString() {
        return time + " " + Arrays.toString(values);
    }
}
