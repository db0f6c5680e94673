package dev.weir.engine.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.SlotSet;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads what an {@link Encoder} wrote. */
public final class Decoder {
    private final byte[] bytes;
    private int position;

    public Decoder(byte[] bytes) {
        this(bytes, 0);
    }

    Decoder(byte[] bytes, int position) {
        this.bytes = bytes;
        this.position = position;
    }

    int position() {
        return position;
    }

    public boolean hasMore() {
        return position < bytes.length;
    }

    /** Reads the version that starts a stored record, and refuses one that this release does not know. */
    public void expectVersion(int known, String what) {
        long version = number();
        if (version != known) {
            throw new IllegalStateException(
                    what + " is in format " + version + ", which needs a newer release of Weir");
        }
    }

    public long number() {
        if (bytes.length - position >= Long.BYTES) {
            long word = (long) Varints.WORDS.get(bytes, position);
            long ends = ~word & Varints.MORE;
            if (ends != 0) {
                position += (Long.numberOfTrailingZeros(ends) + 1) / Byte.SIZE;
                return signed(Varints.gather(word & (ends ^ (ends - 1))));
            }
        }
        return byteByByte();
    }

    private static long signed(long zigzag) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    private long byteByByte() {
        long zigzag = 0;
        for (int at = position, shift = 0; at < bytes.length; shift += 7) {
            byte next = bytes[at++];
            zigzag |= (next & 0x7FL) << shift;
            if (next >= 0) {
                position = at;
                return signed(zigzag);
            }
        }
        throw cutShort();
    }

    public int count() {
        if (position < bytes.length && bytes[position] >= 0) {
            return (int) signed(bytes[position++]);
        }
        return Math.toIntExact(number());
    }

    public double real() {
        return (double) Encoder.DOUBLES.get(bytes, skip(Double.BYTES));
    }

    public byte[] bytes() {
        int start = skip(count());
        return Arrays.copyOfRange(bytes, start, position);
    }

    public String text() {
        return (String) requireNonNull(value());
    }

    public @Nullable Object[] values() {
        @Nullable Object[] values = new Object[count()];
        for (int i = 0; i < values.length; i++) {
            values[i] = value();
        }
        return values;
    }

    /** As {@link #values()}, with null in the slots that are not wanted. */
    @Nullable
    Object[] values(SlotSet wanted) {
        @Nullable Object[] values = new Object[count()];
        for (int i = 0; i < values.length; i++) {
            if (wanted.has(i)) {
                values[i] = value();
            } else {
                skipValue();
            }
        }
        return values;
    }

    private void skipValue() {
        int tag = count();
        switch (tag) {
            case Tags.INT, Tags.LONG, Tags.FLOAT -> number();
            case Tags.DOUBLE -> skip(Double.BYTES);
            case Tags.UTF8 -> skip(count());
            default -> value(tag);
        }
    }

    public @Nullable Object value() {
        return value(count());
    }

    private @Nullable Object value(int tag) {
        return switch (tag) {
            case Tags.NULL -> null;
            case Tags.FALSE -> false;
            case Tags.TRUE -> true;
            case Tags.INT -> Math.toIntExact(number());
            case Tags.LONG -> number();
            case Tags.FLOAT -> Float.intBitsToFloat(count());
            case Tags.DOUBLE -> real();
            case Tags.UTF8 -> utf8();
            case Tags.UTF16 -> utf16();
            case Tags.LIST -> Arrays.asList(values());
            case Tags.SET -> new LinkedHashSet<>(Arrays.asList(values()));
            case Tags.MAP -> map();
            case Tags.BIG_INTEGER -> new BigInteger(bytes());
            case Tags.BIG_DECIMAL -> new BigDecimal(new BigInteger(bytes()), count());
            default -> throw new IllegalStateException("stored data is damaged: unknown tag " + tag);
        };
    }

    /** Passes over so many bytes, and gives the place of the first. */
    private int skip(int length) {
        int start = position;
        if (length < 0 || length > bytes.length - start) {
            throw cutShort();
        }
        position = start + length;
        return start;
    }

    private static IllegalStateException cutShort() {
        return new IllegalStateException("stored data is damaged: it ends too soon");
    }

    private String utf8() {
        int length = count();
        return new String(bytes, skip(length), length, UTF_8);
    }

    private String utf16() {
        char[] units = new char[count()];
        for (int i = 0; i < units.length; i++) {
            units[i] = (char) count();
        }
        return new String(units);
    }

    private Map<@Nullable Object, @Nullable Object> map() {
        Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
        for (int left = count(); left > 0; left--) {
            map.put(value(), value());
        }
        return map;
    }
}
