package dev.weir.engine.state;

import org.jspecify.annotations.Nullable;

/** One immutable value, or null. */
public final class ValueState<T> extends Cell {
    private final Codec<T> codec;
    private @Nullable T value;

    ValueState(Scope owner, Codec<T> codec) {
        super(owner);
        this.codec = codec;
    }

    public @Nullable T get() {
        return value;
    }

    public void set(@Nullable T newValue) {
        value = newValue;
        touch();
    }

    @Override
    void write(Encoder encoder, boolean whole) {
        encoder.number(value == null ? 0 : 1);
        if (value != null) {
            codec.writer().accept(encoder, value);
        }
    }

    @Override
    void read(Decoder decoder) {
        value = decoder.number() == 0 ? null : codec.reader().apply(decoder);
    }
}
