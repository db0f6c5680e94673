package dev.weir.engine.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes numbers and values in the encoding of stored state and of logs. {@link Decoder} reads it. */
public final class Encoder {
    private byte[] bytes = new byte[128];
    private int size;

    public int size() {
        return size;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }

    /** Seven bits to a byte, least first, after a zigzag that keeps small negative numbers short. */
    public Encoder number(long number) {
        reserve(10);
        long rest = (number << 1) ^ (number >> 63);
        while ((rest & ~0x7FL) != 0) {
            bytes[size++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        bytes[size++] = (byte) rest;
        return this;
    }

    public Encoder real(double real) {
        reserve(Long.BYTES);
        long bits = Double.doubleToRawLongBits(real);
        for (int shift = 56; shift >= 0; shift -= 8) {
            bytes[size++] = (byte) (bits >>> shift);
        }
        return this;
    }

    /** The length, then the bytes. */
    public Encoder bytes(byte[] content) {
        return number(content.length).raw(content);
    }

    public Encoder raw(byte[] content) {
        reserve(content.length);
        System.arraycopy(content, 0, bytes, size, content.length);
        size += content.length;
        return this;
    }

    public Encoder values(@Nullable Object[] values) {
        number(values.length);
        for (Object value : values) {
            value(value);
        }
        return this;
    }

    /** A tag, then the content. */
    public Encoder value(@Nullable Object value) {
        if (value == null) {
            return number(Tags.NULL);
        }
        if (value instanceof String text) {
            return text(text);
        }
        if (value instanceof Double real) {
            return number(Tags.DOUBLE).real(real);
        }
        if (value instanceof Long whole) {
            return number(Tags.LONG).number(whole);
        }
        if (value instanceof Integer whole) {
            return number(Tags.INT).number(whole);
        }
        if (value instanceof Boolean flag) {
            return number(flag ? Tags.TRUE : Tags.FALSE);
        }
        if (value instanceof Float real) {
            return number(Tags.FLOAT).number(Float.floatToRawIntBits(real));
        }
        return compound(value);
    }

    private Encoder text(String text) {
        if (Values.isWellFormed(text)) {
            return number(Tags.UTF8).bytes(text.getBytes(UTF_8));
        }
        number(Tags.UTF16).number(text.length());
        text.chars().forEach(this::number);
        return this;
    }

    private Encoder compound(Object value) {
        if (value instanceof Map<?, ?> map) {
            number(Tags.MAP).number(map.size());
            map.forEach((key, item) -> value(key).value(item));
            return this;
        }
        if (value instanceof Collection<?> items) {
            return number(items instanceof Set ? Tags.SET : Tags.LIST).values(items.toArray());
        }
        if (value instanceof BigInteger big) {
            return number(Tags.BIG_INTEGER).bytes(big.toByteArray());
        }
        BigDecimal decimal = (BigDecimal) value;
        return number(Tags.BIG_DECIMAL)
                .bytes(decimal.unscaledValue().toByteArray())
                .number(decimal.scale());
    }

    private void reserve(int more) {
        if (bytes.length - size < more) {
            bytes = Arrays.copyOf(bytes, Math.max(size + more, bytes.length + bytes.length / 2));
        }
    }
}
