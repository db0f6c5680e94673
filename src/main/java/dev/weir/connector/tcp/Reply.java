package dev.weir.connector.tcp;

import dev.weir.connector.socket.Wire;
import io.vertx.core.net.NetSocket;
import java.util.Optional;
import java.util.stream.Stream;

/** The lines that a source sends. After any but the first, it closes the connection. */
enum Reply {
    OK("ok"),
    UNKNOWN_CONTEXT("error: no source has this context"),
    BUSY("error: the source has as many clients as max.connections allows"),
    TOO_LARGE("error: the message is larger than max.message.size");

    static final int LONGEST = 128;

    /** For so many milliseconds the rest of a large message is discarded, or its sender would see only a reset. */
    private static final int LINGER = 300;

    final String text;

    Reply(String text) {
        this.text = text;
    }

    static Optional<Reply> parse(String line) {
        return Stream.of(values()).filter(reply -> reply.text.equals(line)).findFirst();
    }

    /** A client that reads none of its replies is dropped, once they fill the buffers. */
    void sendTo(NetSocket socket) {
        if (socket.writeQueueFull()) {
            Wire.of(socket).drop();
        } else if (this == OK) {
            socket.write(text + "\n");
        } else {
            socket.handler(unwanted -> {}).write(text + "\n");
            Wire.of(socket).dropAfter(this == TOO_LARGE ? LINGER : 0);
        }
    }
}
