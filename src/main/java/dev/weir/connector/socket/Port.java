package dev.weir.connector.socket;

import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.net.NetServerOptions;
import io.vertx.core.net.SocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A server, and the connectors that share it, each under its own path.
 *
 * @param <C> a client that has said which path it wants
 */
public abstract class Port<C> {
    private static final int MOST_STRANGERS = 1024;
    /** How many milliseconds a client has to say which path it wants. */
    private static final int PATIENCE = 10_000;

    protected final Vertx vertx;
    final Map<String, Handler<C>> routes = new HashMap<>();
    /** The clients that no connector has yet, each with its timer. */
    private final Map<Wire, Long> strangers = new HashMap<>();

    protected Port(Vertx vertx) {
        this.vertx = vertx;
    }

    /** The options that {@link #listen} will use, which may be changed until then. */
    protected abstract NetServerOptions options();

    protected abstract Future<?> listen(SocketAddress address);

    /** It is called only after listening has succeeded. */
    protected abstract Future<Void> close();

    /** Notes a new connection, or drops it if too many have yet to say what they want. */
    protected final void arrive(Wire wire, Runnable ifSilent) {
        if (strangers.size() >= MOST_STRANGERS) {
            wire.drop();
            return;
        }
        strangers.put(wire, vertx.setTimer(PATIENCE, unused -> ifSilent.run()));
        wire.onClosed(() -> forget(wire));
    }

    /** Hands the client to the connector that has the path, and tells whether there is one. */
    protected final boolean route(Wire wire, String path, C client) {
        Handler<C> connector = routes.get(path);
        if (connector != null) {
            forget(wire);
            connector.handle(client);
        }
        return connector != null;
    }

    private void forget(Wire wire) {
        Optional.ofNullable(strangers.remove(wire)).ifPresent(vertx::cancelTimer);
    }
}
