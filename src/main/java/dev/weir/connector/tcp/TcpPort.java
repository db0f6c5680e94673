package dev.weir.connector.tcp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.weir.connector.socket.Port;
import dev.weir.connector.socket.Wire;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetServer;
import io.vertx.core.net.NetServerOptions;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.SocketAddress;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A port of TCP sources. It reads as far as a client's greeting, or until it sees that there is none. */
final class TcpPort extends Port<TcpPort.Client> {
    /** @param early what has been read after the greeting */
    record Client(NetSocket socket, Optional<Greeting> greeting, Buffer early) {}

    private final NetServerOptions options = new NetServerOptions();
    private @Nullable NetServer server;

    TcpPort(Vertx vertx) {
        super(vertx);
    }

    @Override
    protected NetServerOptions options() {
        return options;
    }

    @Override
    protected Future<?> listen(SocketAddress address) {
        server = vertx.createNetServer(options)
                .exceptionHandler(failedHandshake -> {})
                .connectHandler(this::meet);
        return server.listen(address);
    }

    @Override
    protected Future<Void> close() {
        return requireNonNull(server).close();
    }

    private void meet(NetSocket socket) {
        Wire wire = Wire.of(socket);
        Buffer start = Buffer.buffer();
        socket.exceptionHandler(failure -> wire.drop()).handler(chunk -> read(socket, start.appendBuffer(chunk)));
        // A client with no greeting may connect long before it has a message.
        arrive(wire, () -> handOver(new Client(socket, Optional.empty(), start)));
    }

    private void read(NetSocket socket, Buffer start) {
        String text = start.getString(0, Math.min(start.length(), Greeting.LONGEST), ISO_8859_1.name());
        int end = text.indexOf('\n');
        if (!text.startsWith(Greeting.START) && !Greeting.START.startsWith(text)) {
            handOver(new Client(socket, Optional.empty(), start));
        } else if (end >= 0 || text.length() == Greeting.LONGEST) {
            Optional<Greeting> greeting = Greeting.parse(text.substring(0, Math.max(end, 0)));
            if (greeting.isPresent()) {
                handOver(new Client(socket, greeting, start.getBuffer(end + 1, start.length())));
            } else {
                Reply.UNKNOWN_CONTEXT.sendTo(socket);
            }
        }
    }

    private void handOver(Client client) {
        if (!route(
                Wire.of(client.socket()),
                client.greeting().orElse(Greeting.NONE).context(),
                client)) {
            Reply.UNKNOWN_CONTEXT.sendTo(client.socket());
        }
    }
}
