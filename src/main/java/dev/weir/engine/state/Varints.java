package dev.weir.engine.state;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Moves between a number and its form of seven bits to a byte, for eight bytes at once and with no branch. */
final class Varints {
    static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** The most bytes that {@link #put} writes to. */
    static final int ROOM = 10;

    /** The bits of a number that eight bytes hold. */
    private static final int BITS = 56;

    /** In each byte, the bit that says that another follows. */
    static final long MORE = 0x8080_8080_8080_8080L;

    private Varints() {}

    /** Writes a number after its zigzag, and gives its end. Users' numbers vary in length, so a loop would mispredict. */
    static int put(byte[] room, int at, long number) {
        long zigzag = (number << 1) ^ (number >> 63);
        long rest = zigzag >>> BITS;
        if (rest != 0) {
            WORDS.set(room, at, spread(zigzag) | MORE);
            room[at + Long.BYTES] = (byte) rest;
            room[at + Long.BYTES + 1] = 1;
            return at + Long.BYTES + length(rest);
        }
        int length = length(zigzag);
        WORDS.set(room, at, spread(zigzag) | (MORE >>> Byte.SIZE >>> (Byte.SIZE * (Long.BYTES - length))));
        return at + length;
    }

    /** The bytes that an unsigned number takes. */
    private static int length(long number) {
        return (Long.SIZE + 6 - Long.numberOfLeadingZeros(number | 1)) / 7;
    }

    /** Its lowest 56 bits, seven in each byte. */
    private static long spread(long number) {
        long halves = (number & 0x0FFF_FFFFL) | ((number & 0x00FF_FFFF_F000_0000L) << 4);
        long quarters = (halves & 0x0000_3FFF_0000_3FFFL) | ((halves & 0x0FFF_C000_0FFF_C000L) << 2);
        return (quarters & 0x007F_007F_007F_007FL) | ((quarters & 0x3F80_3F80_3F80_3F80L) << 1);
    }

    /** Undoes {@link #spread}, whatever the top bit of each byte. */
    static long gather(long word) {
        long quarters = (word & 0x007F_007F_007F_007FL) | ((word & 0x7F00_7F00_7F00_7F00L) >>> 1);
        long halves = (quarters & 0x0000_3FFF_0000_3FFFL) | ((quarters & 0x3FFF_0000_3FFF_0000L) >>> 2);
        return (halves & 0x0FFF_FFFFL) | ((halves & 0x0FFF_FFFF_0000_0000L) >>> 4);
    }
}
