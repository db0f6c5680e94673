package dev.weir.connector.sse;

import dev.weir.connector.socket.Audience;
import dev.weir.connector.socket.Binding;
import dev.weir.connector.socket.Headers;
import dev.weir.connector.socket.HttpDoor;
import dev.weir.connector.socket.Line;
import dev.weir.connector.socket.LineSink;
import dev.weir.connector.socket.SocketOptions;
import dev.weir.connector.socket.Venue;
import dev.weir.format.HttpText;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Options;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Serves a stream of server-sent events. An event's id is its delivery's key. */
public final class SseSink extends LineSink<RecentEvents.Sent> {
    private static final OptionDeclaration HOST = Binding.hostOption("server.host");
    private static final OptionDeclaration PORT =
            OptionDeclaration.text("server.port", "The port to listen on.").required();
    private static final OptionDeclaration PATH = OptionDeclaration.text(
            "server.path",
            "The path to subscribe at. The default is the stream's name. Connectors with different paths can share a port.");
    public static final Component COMPONENT = new Component(
            Component.Role.SINK,
            "sse-server",
            List.of("sse"),
            "Listens for subscribers, and sends each event to all of them as a server-sent event.",
            OptionDeclaration.all(
                    List.of(HOST, PORT, PATH, Headers.OPTION, Audience.WAIT),
                    HttpDoor.OPTIONS,
                    OPTIONS,
                    OptionDeclaration.withoutEffect("connections share Weir's event loops", "worker.count")));

    /** After so many seconds of silence a subscriber gets a comment, which keeps proxies from closing its stream. */
    private static final int HEARTBEAT = 15;

    private final Setting setting;
    private final HttpDoor door;
    private final MultiMap headers;

    public SseSink(Setting setting, Map<String, String> environment) {
        super(setting);
        Options options = setting.options();
        String path = options.find(PATH)
                .map(given -> SocketOptions.path(options, PATH, given.value()))
                .orElse("/" + HttpText.percentEncoded(setting.stream().name()));
        this.setting = setting;
        this.door = new HttpDoor(options, new Binding(options, HOST, PORT, environment, setting.warnings()), path);
        this.headers = Headers.of(options);
    }

    @Override
    protected Venue venue() {
        return door.venue();
    }

    @Override
    protected RecentEvents.Sent render(Delivery delivery) {
        String id = delivery.key().toString();
        return new RecentEvents.Sent(
                id, Buffer.buffer(EventStream.write(id, setting.writer().write(delivery.values()))));
    }

    @Override
    protected Future<Sender<RecentEvents.Sent>> connect(Line line) {
        Audience<Buffer> audience = new Audience<>(line.vertx(), setting.options());
        RecentEvents recent = new RecentEvents();
        Sender<RecentEvents.Sent> sender = event -> {
            recent.add(event);
            return audience.send(event.text()).onFailure(unheard -> recent.retract(event));
        };
        return door.open(line, (request, wire) -> {
                    HttpServerResponse response = begin(request.response());
                    Optional.ofNullable(request.getHeader(EventStream.LAST_EVENT_ID))
                            .map(recent::after)
                            .ifPresent(response::write);
                    wire.onIdle(HEARTBEAT, idle -> response.write(":\n\n"));
                    audience.add(wire, response::write);
                })
                .map(sender);
    }

    /** The comment sends the head at once. */
    private HttpServerResponse begin(HttpServerResponse response) {
        response.setChunked(true)
                .putHeader(HttpHeaders.CONTENT_TYPE, EventStream.MEDIA_TYPE)
                .putHeader(HttpHeaders.CACHE_CONTROL, "no-cache");
        headers.names().forEach(name -> response.headers().set(name, headers.getAll(name)));
        response.write(":\n\n");
        return response;
    }
}
