package dev.weir.connector.websocket;

import dev.weir.connector.socket.Audience;
import dev.weir.connector.socket.Line;
import dev.weir.connector.socket.LineSink;
import dev.weir.connector.socket.Venue;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import io.vertx.core.Future;
import java.util.List;
import java.util.Map;

/** Listens for WebSocket clients, and sends each event to all of them. */
public final class WebSocketServerSink extends LineSink<Frames.Outgoing> {
    public static final Component COMPONENT = new Component(
            Component.Role.SINK,
            "websocket-server",
            List.of(),
            "Listens for WebSocket clients, and sends each event to all that are connected.",
            OptionDeclaration.all(ServerSide.OPTIONS, List.of(Audience.WAIT), OPTIONS));

    private final Setting setting;
    private final ServerSide server;

    public WebSocketServerSink(Setting setting, Map<String, String> environment) {
        super(setting);
        this.setting = setting;
        this.server = new ServerSide(setting.options(), environment, setting.warnings());
    }

    @Override
    protected Venue venue() {
        return server.venue();
    }

    @Override
    protected Frames.Outgoing render(Delivery delivery) {
        return Frames.Outgoing.of(setting.writer(), delivery);
    }

    @Override
    protected Future<Sender<Frames.Outgoing>> connect(Line line) {
        Audience<Frames.Outgoing> audience = new Audience<>(line.vertx(), setting.options());
        return server.open(
                        line,
                        Frames.SINK_MESSAGE_SIZE,
                        wire -> Frames.Reader.DISCARDING,
                        (wire, frames) -> audience.add(wire, frames::send))
                .map(audience);
    }
}
