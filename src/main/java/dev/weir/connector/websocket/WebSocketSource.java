package dev.weir.connector.websocket;

import dev.weir.connector.socket.LineSource;
import dev.weir.connector.socket.SocketOptions;
import dev.weir.connector.source.Source;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Map;

/** Connects to a WebSocket server, and takes what it sends. */
public final class WebSocketSource implements Source {
    public static final Component COMPONENT = new Component(
            Component.Role.SOURCE,
            "websocket",
            List.of(),
            "Connects to a WebSocket server, and takes the messages that it sends.",
            OptionDeclaration.all(ClientSide.OPTIONS, List.of(SocketOptions.MESSAGE_SIZE)));

    private final ClientSide client;
    private final int messageSize;

    public WebSocketSource(Setting setting, Map<String, String> environment) {
        this.client = new ClientSide(setting.options(), environment, setting.warnings());
        this.messageSize = SocketOptions.messageSize(setting.options());
    }

    @Override
    public Uni<Void> listen(Vertx vertx, Receiver receiver) {
        return LineSource.listen(
                vertx,
                client.destination,
                receiver,
                (line, gatherer) -> client.connect(
                        line, messageSize, wire -> message -> gatherer.add(new Received(message, Map.of()), wire)));
    }
}
