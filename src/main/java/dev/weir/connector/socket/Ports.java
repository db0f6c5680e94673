package dev.weir.connector.socket;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.shareddata.Shareable;
import java.net.SocketException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/**
 * The open ports of one protocol. A port is open while a connector has a path on it. They share one event loop with
 * their connectors, so nothing here is locked.
 */
final class Ports<C> implements Shareable {
    private record Opened<C>(Port<C> port, Binding binding, Future<Void> listening) {}

    private final Context eventLoop;
    private final Function<Vertx, Port<C>> newPort;
    private final Map<Integer, Opened<C>> byNumber = new HashMap<>();
    private Future<Void> closings = Future.succeededFuture();

    private Ports(Vertx vertx, Function<Vertx, Port<C>> newPort) {
        this.eventLoop = Line.newEventLoop(vertx);
        this.newPort = newPort;
    }

    static <C> Ports<C> of(Vertx vertx, String protocol, Function<Vertx, Port<C>> newPort) {
        return vertx.sharedData()
                .<String, Ports<C>>getLocalMap("weir.ports")
                .computeIfAbsent(protocol, unused -> new Ports<>(vertx, newPort));
    }

    Context eventLoop() {
        return eventLoop;
    }

    /** Gives the connector the path for as long as the line lasts, and completes when the port is listening. */
    Future<Void> claim(Line line, Binding binding, String path, Handler<C> connector) {
        return closings.compose(unused -> {
            Opened<C> opened = byNumber.computeIfAbsent(binding.port(), number -> open(line, binding));
            if (!opened.binding().agreesWith(binding)) {
                throw binding.obstacle("another connector has it, with another host or other TLS options");
            }
            if (opened.port().routes.putIfAbsent(path, connector) != null) {
                throw binding.obstacle("another connector has the same path on it");
            }
            line.hold(() -> leave(opened, path));
            return opened.listening();
        });
    }

    private Opened<C> open(Line line, Binding binding) {
        Port<C> port = newPort.apply(line.vertx());
        Future<Void> listening = binding.prepare(line, port.options())
                .compose(address -> port.listen(address)
                        .<Void>mapEmpty()
                        .recover(failure -> Future.failedFuture(binding.obstacle(describe(failure)))));
        return new Opened<>(port, binding, listening);
    }

    /** The system's own words for a port that cannot be bound name no address. */
    private static String describe(Throwable failure) {
        return failure instanceof SocketException
                ? String.valueOf(failure.getMessage()).toLowerCase(Locale.ROOT)
                : "it failed with " + failure.getClass().getSimpleName();
    }

    private void leave(Opened<C> opened, String path) {
        opened.port().routes.remove(path);
        if (opened.port().routes.isEmpty()) {
            byNumber.remove(opened.binding().port());
            closings = Future.join(
                            closings,
                            opened.listening().compose(unused -> opened.port().close()))
                    .otherwiseEmpty()
                    .mapEmpty();
        }
    }
}
