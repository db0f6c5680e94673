package dev.weir.engine.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Values;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes numbers and values in the encoding of stored state and of logs. {@link Decoder} reads it. */
public final class Encoder {
    static final VarHandle DOUBLES = MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.BIG_ENDIAN);

    private static final int PADDED_LENGTH = 5;

    /** The greatest number that takes one byte. */
    private static final int MOST_IN_A_BYTE = 63;

    private byte[] bytes;
    private int size;

    public Encoder() {
        this(new byte[128], 0);
    }

    /** Writes on from a place in the array, and moves to a larger one when that is full. */
    Encoder(byte[] bytes, int size) {
        this.bytes = bytes;
        this.size = size;
    }

    byte[] array() {
        return bytes;
    }

    Encoder clear() {
        size = 0;
        return this;
    }

    public int size() {
        return size;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }

    /** Seven bits to a byte, least first, after a zigzag that keeps small negative numbers short. */
    public Encoder number(long number) {
        return number >= 0 && number <= MOST_IN_A_BYTE ? small((int) number) : anyNumber(number);
    }

    private Encoder anyNumber(long number) {
        size = Varints.put(reserve(Varints.ROOM), size, number);
        return this;
    }

    /** As {@link #number}, for one that is known to take one byte. */
    private Encoder small(int number) {
        reserve(1)[size++] = (byte) (number << 1);
        return this;
    }

    public Encoder real(double real) {
        DOUBLES.set(reserve(Double.BYTES), size, real);
        size += Double.BYTES;
        return this;
    }

    /** The length, then the bytes. */
    public Encoder bytes(byte[] content) {
        return number(content.length).raw(content);
    }

    public Encoder raw(byte[] content) {
        return raw(content, 0, content.length);
    }

    Encoder raw(byte[] content, int start, int length) {
        System.arraycopy(content, start, reserve(length), size, length);
        size += length;
        return this;
    }

    /** Writes what {@link #bytes} would, but in place: the length is padded to five bytes, and filled in last. */
    void bytesOf(Consumer<Encoder> writer) {
        int start = size;
        reserve(PADDED_LENGTH);
        size += PADDED_LENGTH;
        writer.accept(this);
        long zigzag = 2L * (size - start - PADDED_LENGTH);
        for (int i = 0; i < PADDED_LENGTH; i++, zigzag >>>= 7) {
            bytes[start + i] = (byte) (i < PADDED_LENGTH - 1 ? zigzag | 0x80 : zigzag);
        }
    }

    Encoder event(Event event) {
        return anyNumber(event.time()).values(event.values());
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
            return small(Tags.NULL);
        }
        if (value instanceof String text) {
            return text(text);
        }
        if (value instanceof Double real) {
            int at = tag(Tags.DOUBLE, Double.BYTES);
            DOUBLES.set(bytes, at, real.doubleValue());
            size = at + Double.BYTES;
            return this;
        }
        if (value instanceof Long whole) {
            return whole(Tags.LONG, whole);
        }
        if (value instanceof Integer whole) {
            return whole(Tags.INT, whole);
        }
        if (value instanceof Boolean flag) {
            return small(flag ? Tags.TRUE : Tags.FALSE);
        }
        if (value instanceof Float real) {
            return small(Tags.FLOAT).number(Float.floatToRawIntBits(real));
        }
        return compound(value);
    }

    /** Writes a tag and makes room for so much content, whose place it gives. The caller sets the size. */
    private int tag(int tag, int content) {
        reserve(1 + content)[size] = (byte) (tag << 1);
        return size + 1;
    }

    private Encoder whole(int tag, long number) {
        int at = tag(tag, Varints.ROOM);
        size = Varints.put(bytes, at, number);
        return this;
    }

    private Encoder text(String text) {
        return text.length() <= MOST_IN_A_BYTE && tryAscii(text) ? this : anyText(text);
    }

    /** Copies a short text with no array in between. It writes nothing unless all of it is ASCII. */
    private boolean tryAscii(String text) {
        int length = text.length();
        int start = tag(Tags.UTF8, 1 + length) + 1;
        byte[] room = bytes;
        int allBits = 0;
        for (int i = 0; i < length; i++) {
            char unit = text.charAt(i);
            allBits |= unit;
            room[start + i] = (byte) unit;
        }
        if (allBits >= 0x80) {
            return false;
        }
        room[start - 1] = (byte) (length << 1);
        size = start + length;
        return true;
    }

    private Encoder anyText(String text) {
        if (Values.isWellFormed(text)) {
            return small(Tags.UTF8).bytes(text.getBytes(UTF_8));
        }
        small(Tags.UTF16).number(text.length());
        text.chars().forEach(this::number);
        return this;
    }

    private Encoder compound(Object value) {
        if (value instanceof Map<?, ?> map) {
            small(Tags.MAP).number(map.size());
            map.forEach((key, item) -> value(key).value(item));
            return this;
        }
        if (value instanceof Collection<?> items) {
            return small(items instanceof Set ? Tags.SET : Tags.LIST).values(items.toArray());
        }
        if (value instanceof BigInteger big) {
            return small(Tags.BIG_INTEGER).bytes(big.toByteArray());
        }
        BigDecimal decimal = (BigDecimal) value;
        return small(Tags.BIG_DECIMAL)
                .bytes(decimal.unscaledValue().toByteArray())
                .number(decimal.scale());
    }

    /** Gives the array, with room for so many more bytes. */
    byte[] reserve(int more) {
        return bytes.length - size < more ? grow(more) : bytes;
    }

    private byte[] grow(int more) {
        bytes = Arrays.copyOf(bytes, Math.max(size + more, bytes.length + bytes.length / 2));
        return bytes;
    }
}
