package dev.weir.connector.tcp;

import io.vertx.core.buffer.Buffer;
import java.util.function.Consumer;

/** Cuts what one connection brings into messages. It never holds more than the largest message and one chunk. */
final class Splitter {
    private final Framing framing;
    private final int most;
    private final Consumer<byte[]> messages;
    /** The start of a message. With lines, it holds no LF. */
    private Buffer rest = Buffer.buffer();

    Splitter(Framing framing, int most, Consumer<byte[]> messages) {
        this.framing = framing;
        this.most = most;
        this.messages = messages;
    }

    /** Gives false at a message that is too large, after handing over those before it. It is then of no more use. */
    boolean accept(Buffer chunk) {
        int seen = rest.length();
        rest.appendBuffer(chunk);
        return framing == Framing.LINE ? takeLines(seen) : takeCounted();
    }

    /** The last line needs no line break after it. */
    void end() {
        if (framing == Framing.LINE) {
            takeLine(0, rest.length());
        }
    }

    private boolean takeLines(int seen) {
        int start = 0;
        for (int i = seen; i < rest.length(); i++) {
            if (rest.getByte(i) == '\n') {
                if (!takeLine(start, i)) {
                    return false;
                }
                start = i + 1;
            }
        }
        discard(start);
        return withoutReturn(0, rest.length()) <= most;
    }

    private boolean takeLine(int start, int end) {
        int length = withoutReturn(start, end);
        if (length > 0 && length <= most) {
            messages.accept(rest.getBytes(start, start + length));
        }
        return length <= most;
    }

    private int withoutReturn(int start, int end) {
        return end - start - (end > start && rest.getByte(end - 1) == '\r' ? 1 : 0);
    }

    private boolean takeCounted() {
        int start = 0;
        while (rest.length() - start >= Integer.BYTES) {
            long length = rest.getUnsignedInt(start);
            if (length > most) {
                return false;
            }
            int end = start + Integer.BYTES + (int) length;
            if (end > rest.length()) {
                break;
            }
            messages.accept(rest.getBytes(start + Integer.BYTES, end));
            start = end;
        }
        discard(start);
        return true;
    }

    private void discard(int count) {
        if (count > 0) {
            rest = rest.getBuffer(count, rest.length());
        }
    }
}
