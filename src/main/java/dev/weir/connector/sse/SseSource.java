package dev.weir.connector.sse;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.weir.connector.call.Causes;
import dev.weir.connector.socket.Destination;
import dev.weir.connector.socket.Headers;
import dev.weir.connector.socket.Line;
import dev.weir.connector.socket.LineSource;
import dev.weir.connector.socket.SocketOptions;
import dev.weir.connector.socket.Wire;
import dev.weir.connector.source.Gatherer;
import dev.weir.connector.source.Source;
import dev.weir.format.HttpText;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.Sha256;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.SocketAddress;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Follows a stream of server-sent events. The id of the last commits with it, and the next request starts from there. */
public final class SseSource implements Source {
    private static final OptionDeclaration URL = OptionDeclaration.text(
                    "receiver.url", "The `http` or `https` URL of the stream.")
            .required();
    private static final OptionDeclaration TYPES = OptionDeclaration.text(
            "event.types", "The types of the events to take, with commas between them. The default is all.");
    public static final Component COMPONENT = new Component(
            Component.Role.SOURCE,
            "sse",
            List.of("sse-server"),
            "Follows a stream of server-sent events, and resumes it from the last id that was committed.",
            OptionDeclaration.all(
                    List.of(URL, Headers.OPTION, TYPES, SocketOptions.MESSAGE_SIZE, SocketOptions.IDLE),
                    Headers.CREDENTIALS,
                    Destination.OPTIONS,
                    OptionDeclaration.withoutEffect("connections share Weir's event loops", "worker.count")));

    private static final List<Destination.Scheme> SCHEMES =
            List.of(new Destination.Scheme("http", 80, false), new Destination.Scheme("https", 443, true));

    private final Destination destination;
    private final MultiMap headers;
    private final List<String> types;
    private final int messageSize;
    private final int idleSeconds;
    private final boolean isBinary;
    /** An id is of one stream. The URL is as written, so that a variable can take a new token and keep the place. */
    private final String bookmark;

    public SseSource(Setting setting, Map<String, String> environment) {
        Options options = setting.options();
        this.destination = new Destination(options, URL, SCHEMES, environment, setting.warnings());
        this.headers = Headers.ofRequest(options);
        this.types = SocketOptions.items(options, TYPES);
        this.messageSize = SocketOptions.messageSize(options);
        this.idleSeconds = SocketOptions.idleSeconds(options);
        this.isBinary = SocketOptions.readsBinary(setting);
        this.bookmark =
                "id at " + HexFormat.of().formatHex(Sha256.of(options.get(URL).written()));
    }

    @Override
    public Uni<Void> listen(Vertx vertx, Receiver receiver) {
        String lastId = receiver.bookmarks().getOrDefault(bookmark, "");
        return LineSource.listen(
                vertx,
                destination,
                receiver,
                (line, gatherer) -> request(line, lastId).compose(request -> {
                    Wire wire = Wire.of(request.connection());
                    line.hold(wire::drop);
                    wire.onIdle(idleSeconds, line::fail);
                    request.connection().exceptionHandler(line::fail);
                    return request.exceptionHandler(line::fail).send().map(response -> {
                        response.exceptionHandler(line::fail);
                        check(response);
                        EventStream stream = new EventStream(messageSize, lastId, event -> take(event, gatherer, wire));
                        return response.endHandler(unused -> line.finish()).handler(chunk -> {
                            if (!stream.accept(chunk.getBytes())) {
                                response.handler(null);
                                line.fail(SocketOptions.tooLarge(messageSize));
                            }
                        });
                    });
                }));
    }

    private Future<HttpClientRequest> request(Line line, String lastId) {
        MultiMap all = MultiMap.caseInsensitiveMultiMap()
                .add(HttpHeaders.ACCEPT, EventStream.MEDIA_TYPE)
                .add(HttpHeaders.CACHE_CONTROL, "no-cache");
        headers.names().forEach(name -> all.set(name, headers.getAll(name)));
        if (!lastId.isEmpty()) {
            all.set(EventStream.LAST_EVENT_ID, new String(lastId.getBytes(UTF_8), ISO_8859_1));
        }
        HttpClientOptions options =
                new HttpClientOptions().setTcpKeepAlive(true).setMaxHeaderSize(64 * 1024);
        return destination.reach(line, options, address -> {
            HttpClient client = line.vertx().createHttpClient(options);
            line.hold(client::close);
            return client.request(new RequestOptions()
                    .setAbsoluteURI(
                            (options.isSsl() ? "https://" : "http://") + destination.authority() + destination.target())
                    .setServer(SocketAddress.inetSocketAddress(destination.port(), address))
                    .setHeaders(all)
                    .setFollowRedirects(false));
        });
    }

    private static void check(HttpClientResponse response) {
        if (response.statusCode() != 200) {
            throw Causes.passing("the destination answered " + response.statusCode());
        }
        if (!HttpText.mediaType(requireNonNullElse(response.getHeader(HttpHeaders.CONTENT_TYPE), ""))
                .equals(EventStream.MEDIA_TYPE)) {
            throw Causes.passing("the response is not a " + EventStream.MEDIA_TYPE);
        }
        if (!requireNonNullElse(response.getHeader(HttpHeaders.CONTENT_ENCODING), "identity")
                .equalsIgnoreCase("identity")) {
            throw Causes.passing("the response is compressed");
        }
    }

    private void take(EventStream.Event event, Gatherer gatherer, Wire wire) {
        if (event.data().isPresent() && (types.isEmpty() || types.contains(event.type()))) {
            gatherer.add(
                    new Received(decode(event.data().get()), Map.of("id", event.id(), "event", event.type())), wire);
        }
        gatherer.mark(bookmark, event.id());
    }

    /** A binary format travels in Base64. What is not that is left for the format to refuse. */
    private byte[] decode(byte[] data) {
        try {
            return isBinary ? Base64.getDecoder().decode(data) : data;
        } catch (IllegalArgumentException notBase64) {
            return data;
        }
    }
}
