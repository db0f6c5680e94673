package dev.weir.connector.websocket;

import dev.weir.connector.socket.Binding;
import dev.weir.connector.socket.HttpDoor;
import dev.weir.connector.socket.Line;
import dev.weir.connector.socket.SocketOptions;
import dev.weir.connector.socket.Venue;
import dev.weir.connector.socket.Wire;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.plan.Options;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameDecoder;
import io.netty.handler.codec.http.websocketx.WebSocketDecoderConfig;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** How a source or a sink accepts WebSockets. */
final class ServerSide {
    private static final OptionDeclaration HOST = Binding.hostOption("host");
    private static final OptionDeclaration PORT =
            OptionDeclaration.text("port", "The port to listen on.").required();
    private static final OptionDeclaration PATH = OptionDeclaration.text(
                    "path", "The path to connect to. Connectors with different paths can share a port.")
            .orElse("/");
    static final List<OptionDeclaration> OPTIONS =
            OptionDeclaration.all(List.of(HOST, PORT, PATH, SubProtocols.OPTION, SocketOptions.IDLE), HttpDoor.OPTIONS);

    private final HttpDoor door;
    private final List<String> subProtocols;
    private final int idleSeconds;

    ServerSide(Options options, Map<String, String> environment, Consumer<Diagnostic> warnings) {
        this.door = new HttpDoor(
                options,
                new Binding(options, HOST, PORT, environment, warnings),
                SocketOptions.path(options, PATH, options.text(PATH)));
        this.subProtocols = SubProtocols.of(options);
        this.idleSeconds = SocketOptions.idleSeconds(options);
    }

    Venue venue() {
        return door.venue();
    }

    /** Completes when it is listening. */
    Future<Void> open(
            Line line, int messageSize, Function<Wire, Frames.Reader> reader, BiConsumer<Wire, Frames> opened) {
        return door.open(line, (request, wire) -> {
            if (!"13".equals(request.getHeader(HttpHeaderNames.SEC_WEBSOCKET_VERSION))) {
                request.response().putHeader(HttpHeaderNames.SEC_WEBSOCKET_VERSION, "13");
                HttpDoor.refuse(request, 426, "this path takes WebSockets, of version 13");
                return;
            }
            chooseSubProtocol(request.headers());
            request.toWebSocket().onFailure(malformed -> wire.drop()).onSuccess(unused -> {
                // The port's own limit would be the same for all of its connectors.
                WebSocketDecoderConfig limited = WebSocketDecoderConfig.newBuilder()
                        .maxFramePayloadLength(Frames.frameSize(messageSize))
                        .closeOnProtocolViolation(false)
                        .build();
                wire.netty()
                        .pipeline()
                        .replace(WebSocket13FrameDecoder.class, null, new WebSocket13FrameDecoder(limited));
                opened.accept(wire, Frames.takeOver(wire, messageSize, idleSeconds, reader.apply(wire)));
            });
        });
    }

    /** Leaves the client's first choice that is also the connector's. */
    private void chooseSubProtocol(MultiMap headers) {
        Optional<String> chosen = headers.getAll(HttpHeaderNames.SEC_WEBSOCKET_PROTOCOL).stream()
                .flatMap(offer -> Stream.of(offer.split(",", -1)))
                .map(String::strip)
                .filter(subProtocols::contains)
                .findFirst();
        headers.remove(HttpHeaderNames.SEC_WEBSOCKET_PROTOCOL);
        chosen.ifPresent(name -> headers.set(HttpHeaderNames.SEC_WEBSOCKET_PROTOCOL, name));
    }
}
