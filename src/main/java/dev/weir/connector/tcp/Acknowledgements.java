package dev.weir.connector.tcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.connector.call.Causes;
import dev.weir.connector.sink.DeliveryException;
import dev.weir.connector.socket.Line;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.net.NetSocket;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** The replies that a sink waits for, which come in the order of its messages. Any but "ok" ends the line. */
final class Acknowledgements {
    private final Line line;
    private final Deque<Promise<Void>> owed = new ArrayDeque<>();

    Acknowledgements(Line line, NetSocket socket) {
        this.line = line;
        Splitter lines =
                new Splitter(Framing.LINE, Reply.LONGEST, reply -> hear(Reply.parse(new String(reply, UTF_8))));
        socket.handler(chunk -> {
            if (!lines.accept(chunk)) {
                socket.handler(null);
                hear(Optional.empty());
            }
        });
    }

    Future<Void> expect() {
        owed.add(Promise.promise());
        return owed.getLast().future();
    }

    private void hear(Optional<Reply> reply) {
        if (reply.isPresent() && reply.get() != Reply.OK) {
            line.fail(new DeliveryException(
                    "the destination answered '" + reply.get().text + "'",
                    reply.get() == Reply.TOO_LARGE,
                    Duration.ZERO));
        } else if (reply.isEmpty() || owed.isEmpty()) {
            line.fail(Causes.passing(
                    "the destination does not answer as a tcp source does, so it takes no context and no sync"));
        } else {
            owed.remove().complete();
        }
    }
}
