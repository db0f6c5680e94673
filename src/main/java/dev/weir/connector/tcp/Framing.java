package dev.weir.connector.tcp;

import dev.weir.connector.http.Combinations;
import dev.weir.connector.socket.SocketOptions;
import dev.weir.engine.event.EventException;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Options;
import io.vertx.core.buffer.Buffer;
import java.util.Locale;
import java.util.stream.IntStream;

/** How messages are told apart in a stream of bytes. */
enum Framing {
    /** Each ends with LF or CR LF. An empty line is no message. */
    LINE,
    /** Each follows its length, which is four bytes with the highest first. */
    LENGTH;

    static final OptionDeclaration OPTION = Combinations.optionalChoice(
            "framing",
            "Whether each message is a line, or follows its length in four bytes. The default is `line`, or `length` for a binary format.",
            "line",
            "length");

    static Framing of(Options options, boolean isBinary) {
        Framing framing = options.find(OPTION)
                .map(option -> valueOf(option.value().toUpperCase(Locale.ROOT)))
                .orElse(isBinary ? LENGTH : LINE);
        if (isBinary && framing == LINE) {
            throw SocketOptions.refusal(options, OPTION, "a binary format needs 'length'");
        }
        return framing;
    }

    /** Throws {@link EventException} if the message would be read as several, or as none. */
    Buffer frame(byte[] message) {
        if (this == LENGTH) {
            return Buffer.buffer(Integer.BYTES + message.length)
                    .appendInt(message.length)
                    .appendBytes(message);
        }
        int end = message.length;
        while (end > 0 && isBreak(message[end - 1])) {
            end--;
        }
        if (end == 0 || IntStream.range(0, end).anyMatch(i -> isBreak(message[i]))) {
            throw new EventException("the message is not one line, so it needs framing='length'");
        }
        return Buffer.buffer(end + 1).appendBytes(message, 0, end).appendByte((byte) '\n');
    }

    private static boolean isBreak(byte unit) {
        return unit == '\n' || unit == '\r';
    }
}
