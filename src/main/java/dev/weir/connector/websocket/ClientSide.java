package dev.weir.connector.websocket;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.connector.call.Causes;
import dev.weir.connector.socket.Destination;
import dev.weir.connector.socket.Headers;
import dev.weir.connector.socket.Line;
import dev.weir.connector.socket.SocketOptions;
import dev.weir.connector.socket.Wire;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.plan.Options;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshaker;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshakerFactory;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketVersion;
import io.netty.util.ReferenceCountUtil;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Promise;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.impl.NetSocketInternal;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** How a source or a sink opens a WebSocket. It uses Netty's handshake, since Vert.x's would look the host up again. */
final class ClientSide {
    private static final OptionDeclaration URL = OptionDeclaration.text("url", "`ws://host:port/path`, or `wss://…`.")
            .required();
    private static final OptionDeclaration OPENER = OptionDeclaration.text(
            "connect.message", "A text to send first on each connection, such as a request to subscribe.");
    static final List<OptionDeclaration> OPTIONS = OptionDeclaration.all(
            List.of(URL, SubProtocols.OPTION, Headers.OPTION, OPENER, SocketOptions.IDLE),
            Headers.CREDENTIALS,
            Destination.OPTIONS);

    private static final List<Destination.Scheme> SCHEMES =
            List.of(new Destination.Scheme("ws", 80, false), new Destination.Scheme("wss", 443, true));
    private static final int LARGEST_RESPONSE = 256 * 1024;

    final Destination destination;
    private final MultiMap headers;
    private final List<String> subProtocols;
    private final Optional<Frames.Outgoing> opener;
    private final int idleSeconds;

    ClientSide(Options options, Map<String, String> environment, Consumer<Diagnostic> warnings) {
        this.destination = new Destination(options, URL, SCHEMES, environment, warnings);
        this.headers = Headers.ofRequest(options);
        this.subProtocols = SubProtocols.of(options);
        this.opener = options.find(OPENER)
                .map(text -> new Frames.Outgoing(text.value().getBytes(UTF_8), false));
        this.idleSeconds = SocketOptions.idleSeconds(options);
    }

    /** The line ends when the WebSocket does. */
    Future<Frames> connect(Line line, int messageSize, Function<Wire, Frames.Reader> reader) {
        return destination
                .dial(line, new NetClientOptions().setTcpKeepAlive(true))
                .compose(socket -> {
                    Wire wire = Wire.of(socket);
                    socket.endHandler(unused -> line.fail(Causes.passing("the connection broke")));
                    return shakeHands((NetSocketInternal) socket, messageSize)
                            .map(unused -> Frames.takeOver(wire, messageSize, idleSeconds, reader.apply(wire)));
                })
                .compose(frames -> {
                    frames.ended().onComplete(unused -> line.finish(), line::fail);
                    return opener.map(frames::send)
                            .orElseGet(Future::succeededFuture)
                            .map(frames);
                });
    }

    private Future<Void> shakeHands(NetSocketInternal socket, int messageSize) {
        ChannelHandlerContext netty = socket.channelHandlerContext();
        WebSocketClientHandshaker handshaker = handshaker(messageSize);
        Promise<Void> done = Promise.promise();
        netty.pipeline()
                .addBefore(netty.name(), null, new HttpClientCodec())
                .addBefore(netty.name(), null, new HttpObjectAggregator(LARGEST_RESPONSE));
        socket.messageHandler(message -> {
            try {
                if (message instanceof FullHttpResponse response
                        && !done.future().isComplete()) {
                    handshaker.finishHandshake(netty.channel(), response);
                    done.complete();
                }
            } catch (WebSocketHandshakeException refused) {
                done.fail(Causes.passing(describe((FullHttpResponse) message)));
            } finally {
                ReferenceCountUtil.release(message);
            }
        });
        var unused = handshaker.handshake(netty.channel());
        return done.future();
    }

    private WebSocketClientHandshaker handshaker(int messageSize) {
        HttpHeaders request = new DefaultHttpHeaders();
        headers.forEach((name, value) -> request.add(name, value));
        if (!request.contains(HttpHeaderNames.HOST)) {
            request.set(HttpHeaderNames.HOST, destination.authority());
        }
        return WebSocketClientHandshakerFactory.newHandshaker(
                URI.create("ws://" + destination.authority() + destination.target()),
                WebSocketVersion.V13,
                subProtocols.isEmpty() ? null : String.join(",", subProtocols),
                /* allowExtensions= */ false,
                request,
                Frames.frameSize(messageSize),
                /* performMasking= */ true,
                /* allowMaskMismatch= */ false,
                /* forceCloseTimeoutMillis= */ -1,
                /* absoluteUpgradeUrl= */ false,
                /* generateOriginHeader= */ false);
    }

    private String describe(FullHttpResponse response) {
        if (response.decoderResult().isFailure()) {
            return "the destination does not speak HTTP";
        }
        if (!response.status().equals(HttpResponseStatus.SWITCHING_PROTOCOLS)) {
            return "the destination answered " + response.status().code();
        }
        return subProtocols.isEmpty() ? "the WebSocket handshake failed" : "the destination agreed on no sub.protocol";
    }
}
