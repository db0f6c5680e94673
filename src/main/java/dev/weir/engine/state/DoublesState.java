package dev.weir.engine.state;

import java.util.Arrays;

/** A short list of doubles. Most hold one or two, which need no array. */
public final class DoublesState extends Cell {
    private static final int INLINE = 2;
    private static final double[] NO_MORE = {};

    private double first;
    private double second;
    private double[] more = NO_MORE;
    private int size;

    DoublesState(Scope owner) {
        super(owner);
    }

    public int size() {
        return size;
    }

    public double get(int index) {
        return index == 0 ? first : index == 1 ? second : more[index - INLINE];
    }

    public void set(int index, double value) {
        put(index, value);
        touch();
    }

    /** Cuts the list short, or fills it with zeros. */
    public void resize(int newSize) {
        fit(newSize);
        touch();
    }

    private void put(int index, double value) {
        switch (index) {
            case 0 -> first = value;
            case 1 -> second = value;
            default -> more[index - INLINE] = value;
        }
    }

    private void fit(int newSize) {
        if (newSize > INLINE + more.length) {
            more = Arrays.copyOf(more, newSize - INLINE);
        }
        for (int i = size; i < newSize; i++) {
            put(i, 0);
        }
        size = newSize;
    }

    @Override
    void write(Encoder encoder, boolean whole) {
        encoder.number(size);
        for (int i = 0; i < size; i++) {
            encoder.real(get(i));
        }
    }

    @Override
    void read(Decoder decoder) {
        fit(decoder.count());
        for (int i = 0; i < size; i++) {
            put(i, decoder.real());
        }
    }
}
