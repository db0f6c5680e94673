package dev.weir.engine.state;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.SlotSet;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * A queue that holds its events as the bytes that are stored for them, just as a {@link QueueState} would write
 * them. That takes a third of the memory, gives the collector nothing to trace, and makes a checkpoint a copy.
 * What comes out equals what went in, but is a new array of values.
 */
final class PackedEvents extends Cell implements EventQueue {
    private static final byte[] NO_ROOM = {};
    private static final int LEAST_SHRUNK = 1024;
    private static final int USUAL_EVENT = 32;

    /** The slots that a removed event has its values in. The rest are null. */
    private final SlotSet leaving;

    private byte[] bytes = NO_ROOM;
    private int start;
    private int end;
    private int size;
    private long firstTime;

    /** Of the events that the last write left: how many have gone, how many are still here, and their bytes. */
    private int dropped;

    private int kept;
    private int keptBytes;

    PackedEvents(Scope owner, SlotSet leaving) {
        super(owner);
        this.leaving = leaving;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void add(Event event) {
        append(event);
        touch();
    }

    @Override
    public long firstTime() {
        Objects.checkIndex(0, size);
        return firstTime;
    }

    @Override
    public Event removeFirst() {
        int before = end - start;
        Event event = takeFirst();
        if (kept > 0) {
            kept--;
            keptBytes -= before - (end - start);
            dropped++;
        }
        touch();
        return event;
    }

    @Override
    public void forEach(Consumer<? super Event> action) {
        Decoder decoder = new Decoder(bytes, start);
        for (int left = size; left > 0; left--) {
            action.accept(Codec.EVENT.reader().apply(decoder));
        }
    }

    private void append(Event event) {
        // Moving costs the bytes held, so it waits until it frees a fair part of that.
        boolean nearlyFull = end > bytes.length - bytes.length / 8;
        if (start > (nearlyFull ? (end - start) / 4 : bytes.length / 2)) {
            moveToFront();
        }
        Encoder encoder = new Encoder(bytes, end);
        encoder.event(event);
        if (encoder.array() != bytes) {
            bytes = encoder.array();
        }
        end = encoder.size();
        if (size++ == 0) {
            firstTime = event.time();
        }
    }

    private void moveToFront() {
        System.arraycopy(bytes, start, bytes, 0, end - start);
        end -= start;
        start = 0;
    }

    private Event takeFirst() {
        Objects.checkIndex(0, size);
        Decoder decoder = new Decoder(bytes, start);
        Event event = new Event(decoder.number(), decoder.values(leaving));
        start = decoder.position();
        if (--size > 0) {
            firstTime = decoder.number();
        }
        if (end - start < bytes.length / 8 && bytes.length > LEAST_SHRUNK) {
            moveToFront();
            bytes = Arrays.copyOf(bytes, bytes.length / 2);
        }
        return event;
    }

    @Override
    void addTo(Footprint footprint) {
        footprint.addPacked(this);
    }

    /** Reads where the next removal and the next addition will, to bring those bytes into the cache. */
    int readEnds() {
        if (size == 0 || end + USUAL_EVENT >= bytes.length) {
            return size == 0 ? 0 : bytes[start] + bytes[end - 1];
        }
        return bytes[start] + bytes[start + USUAL_EVENT] + bytes[end] + bytes[end + USUAL_EVENT];
    }

    @Override
    void write(Encoder encoder, boolean whole) {
        int from = whole ? 0 : kept;
        int skipped = whole ? 0 : keptBytes;
        encoder.number(whole ? 0 : dropped).number(from).number(size - (long) from);
        encoder.raw(bytes, start + skipped, end - start - skipped);
        keepAll();
    }

    @Override
    void read(Decoder decoder) {
        for (int left = decoder.count(); left > 0; left--) {
            takeFirst();
        }
        if (decoder.count() != size) {
            throw new IllegalStateException("stored data is damaged: a window's events do not add up");
        }
        for (int left = decoder.count(); left > 0; left--) {
            append(Codec.EVENT.reader().apply(decoder));
        }
        keepAll();
    }

    private void keepAll() {
        dropped = 0;
        kept = size;
        keptBytes = end - start;
    }
}
