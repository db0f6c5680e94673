package dev.weir.connector.websocket;

import dev.weir.connector.socket.Line;
import dev.weir.connector.socket.LineSink;
import dev.weir.connector.socket.Venue;
import dev.weir.format.MessageWriter;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import io.vertx.core.Future;
import java.util.List;
import java.util.Map;

/** Connects to a WebSocket server, and sends it each event. */
public final class WebSocketSink extends LineSink<Frames.Outgoing> {
    public static final Component COMPONENT = new Component(
            Component.Role.SINK,
            "websocket",
            List.of(),
            "Connects to a WebSocket server, and sends each event as a message.",
            OptionDeclaration.all(ClientSide.OPTIONS, OPTIONS));

    private final ClientSide client;
    private final MessageWriter writer;

    public WebSocketSink(Setting setting, Map<String, String> environment) {
        super(setting);
        this.client = new ClientSide(setting.options(), environment, setting.warnings());
        this.writer = setting.writer();
    }

    @Override
    protected Venue venue() {
        return client.destination;
    }

    @Override
    protected Frames.Outgoing render(Delivery delivery) {
        return Frames.Outgoing.of(writer, delivery);
    }

    @Override
    protected Future<Sender<Frames.Outgoing>> connect(Line line) {
        return client.connect(line, Frames.SINK_MESSAGE_SIZE, wire -> Frames.Reader.DISCARDING)
                .map(frames -> message -> line.await(() -> frames.send(message)));
    }
}
