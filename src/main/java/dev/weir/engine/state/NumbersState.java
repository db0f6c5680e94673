package dev.weir.engine.state;

/** Up to 30 numbers, at first 0, in one cell. They are stored just as so many {@link LongState}s would be. */
public final class NumbersState extends Cell {
    private final long[] values;

    /** That of its first part, in its scope. */
    private final int number;

    /** A bit for each number that has changed since the last write. */
    private int unwritten;

    NumbersState(Scope owner, int count) {
        super(owner);
        this.values = new long[count];
        this.number = owner.numberOf(this);
    }

    public long get(int index) {
        return values[index];
    }

    public void set(int index, long value) {
        if (value != values[index]) {
            values[index] = value;
            unwritten |= 1 << index;
            touch();
        }
    }

    @Override
    int span() {
        return values.length;
    }

    /** The first is always written, since the scope has written its number. */
    @Override
    void write(Encoder encoder, boolean whole) {
        encoder.number(values[0]);
        for (int left = (whole ? (1 << values.length) - 1 : unwritten) & ~1; left != 0; left &= left - 1) {
            int index = Integer.numberOfTrailingZeros(left);
            encoder.number((long) number + index).number(values[index]);
        }
        unwritten = 0;
    }

    @Override
    void read(Decoder decoder) {
        read(0, decoder);
    }

    @Override
    void read(int part, Decoder decoder) {
        values[part] = decoder.number();
    }
}
