package dev.weir.connector.socket;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.NetServerOptions;
import io.vertx.core.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** A port for WebSockets and server-sent events. A connection carries one request, which lasts. */
final class HttpPort extends Port<HttpServerRequest> {
    private final HttpServerOptions options = new HttpServerOptions()
            .setTcpKeepAlive(true)
            .setHttp2ClearTextEnabled(false)
            // A small compressed message could unpack to any size.
            .setPerFrameWebSocketCompressionSupported(false)
            .setPerMessageWebSocketCompressionSupported(false)
            // Each connector leaves in the request only the sub-protocol that it has chosen.
            .addWebSocketSubProtocol("*");
    private @Nullable HttpServer server;

    HttpPort(Vertx vertx) {
        super(vertx);
    }

    @Override
    protected NetServerOptions options() {
        return options;
    }

    @Override
    protected Future<?> listen(SocketAddress address) {
        server = vertx.createHttpServer(options)
                .exceptionHandler(failedHandshake -> {})
                .connectionHandler(connection -> {
                    Wire wire = Wire.of(connection);
                    connection.exceptionHandler(failure -> wire.drop());
                    arrive(wire, wire::drop);
                })
                .requestHandler(request -> {
                    String path = SocketOptions.path(requireNonNullElse(request.path(), ""));
                    if (!route(Wire.of(request.connection()), path, request)) {
                        HttpDoor.refuse(request, 404, "no connector listens at this path");
                    }
                });
        return server.listen(address);
    }

    @Override
    protected Future<Void> close() {
        return requireNonNull(server).close();
    }
}
