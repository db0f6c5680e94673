package dev.weir.connector.socket;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * A connector's path on a port.
 *
 * @param protocol names the kind of port. Only connectors of one kind can share one
 * @param <C> a client that has asked for the path
 */
public record Door<C>(String protocol, Function<Vertx, Port<C>> newPort, Binding binding, String path)
        implements Venue {
    private static final int PATIENCE = 30_000;

    /** The clients that one connector has let in. They are dropped when its line is released. */
    public static final class Guests {
        private final Set<Wire> wires = new HashSet<>();
        private final int most;

        private Guests(int most) {
            this.most = most;
        }

        /** Tells whether there was room. */
        public boolean admit(Wire wire) {
            boolean hasRoom = wires.size() < most;
            if (hasRoom) {
                wires.add(wire);
                wire.onClosed(() -> wires.remove(wire));
            }
            return hasRoom;
        }
    }

    @Override
    public Context eventLoop(Vertx vertx) {
        return Ports.of(vertx, protocol, newPort).eventLoop();
    }

    @Override
    public int patience() {
        return PATIENCE;
    }

    @Override
    public boolean listens() {
        return true;
    }

    /** Completes when it is listening. The connector must admit each client, or else close its connection. */
    public Future<Void> open(Line line, BiConsumer<C, Guests> connector) {
        Guests guests = new Guests(binding.mostConnections());
        // Before the port closes, when Vert.x would tell each WebSocket that all is well.
        line.hold(() -> List.copyOf(guests.wires).forEach(Wire::drop));
        return Ports.of(line.vertx(), protocol, newPort)
                .claim(line, binding, path, client -> connector.accept(client, guests));
    }
}
