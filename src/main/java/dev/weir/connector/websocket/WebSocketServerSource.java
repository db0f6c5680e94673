package dev.weir.connector.websocket;

import dev.weir.connector.socket.LineSource;
import dev.weir.connector.socket.SocketOptions;
import dev.weir.connector.socket.Wire;
import dev.weir.connector.source.Gatherer;
import dev.weir.connector.source.Source;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Map;

/** Listens for WebSocket clients, and takes what they send. */
public final class WebSocketServerSource implements Source {
    public static final Component COMPONENT = new Component(
            Component.Role.SOURCE,
            "websocket-server",
            List.of(),
            "Listens for WebSocket clients, and takes the messages that they send.",
            OptionDeclaration.all(ServerSide.OPTIONS, List.of(SocketOptions.MESSAGE_SIZE)));

    private final ServerSide server;
    private final int messageSize;

    public WebSocketServerSource(Setting setting, Map<String, String> environment) {
        this.server = new ServerSide(setting.options(), environment, setting.warnings());
        this.messageSize = SocketOptions.messageSize(setting.options());
    }

    @Override
    public Uni<Void> listen(Vertx vertx, Receiver receiver) {
        return LineSource.listen(
                vertx,
                server.venue(),
                receiver,
                (line, gatherer) ->
                        server.open(line, messageSize, wire -> reader(wire, gatherer), (wire, frames) -> {}));
    }

    private static Frames.Reader reader(Wire wire, Gatherer gatherer) {
        Map<String, String> properties = wire.properties();
        return message -> gatherer.add(new Received(message, properties), wire);
    }
}
