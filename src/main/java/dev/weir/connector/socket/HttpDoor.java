package dev.weir.connector.socket;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.weir.connector.http.BasicAuth;
import dev.weir.format.HttpText;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Options;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** A connector's path on an HTTP port, and whom it lets in. */
public final class HttpDoor {
    private static final OptionDeclaration ORIGINS = OptionDeclaration.text(
            "allowed.origins",
            "The origins of the web pages that may connect, with commas between them, or `*`. The default is none.");
    public static final List<OptionDeclaration> OPTIONS =
            OptionDeclaration.all(Headers.CREDENTIALS, List.of(ORIGINS), Binding.OPTIONS);

    private static final String SCHEME = "Basic ";

    private final Door<HttpServerRequest> door;
    private final Optional<String> credentials;
    private final List<String> origins;

    /** Throws {@link InvalidWorkerException} if the options are unsound. */
    public HttpDoor(Options options, Binding binding, String path) {
        this.door = new Door<>("http", HttpPort::new, binding, path);
        this.credentials = BasicAuth.credentials(options);
        this.origins = SocketOptions.items(options, ORIGINS);
        if (!origins.stream().allMatch(origin -> origin.matches("\\*|[\\w-]+://[^/]+"))) {
            throw SocketOptions.refusal(options, ORIGINS, "write origins such as https://shop.example, with no path");
        }
    }

    public Venue venue() {
        return door;
    }

    /** Completes when it is listening. The connector gets the requests that have passed every check. */
    public Future<Void> open(Line line, BiConsumer<HttpServerRequest, Wire> connector) {
        return door.open(line, (request, guests) -> {
            Wire wire = Wire.of(request.connection());
            String origin = request.getHeader(HttpHeaders.ORIGIN);
            if (origin != null && !allows(origin, request)) {
                refuse(request, 403, "this origin is not in " + ORIGINS.name());
                return;
            }
            if (origin != null) {
                request.response()
                        .putHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, origin)
                        .putHeader(HttpHeaders.VARY, "Origin");
            }
            if (!request.method().equals(HttpMethod.GET)) {
                request.response().putHeader(HttpHeaders.ALLOW, "GET");
                refuse(request, 405, "connect with GET");
            } else if (!admits(requireNonNullElse(request.getHeader(HttpHeaders.AUTHORIZATION), ""))) {
                request.response().putHeader("WWW-Authenticate", "Basic realm=\"Weir\"");
                refuse(request, 401, "the user name or the password is missing or wrong");
            } else if (!guests.admit(wire)) {
                request.response().putHeader(HttpHeaders.RETRY_AFTER, "5");
                refuse(request, 503, "the connector has as many clients as max.connections allows");
            } else {
                connector.accept(request, wire);
            }
        });
    }

    /** Clients that are not browsers often give the server itself as their origin. */
    private boolean allows(String origin, HttpServerRequest request) {
        return origins.contains("*")
                || origins.stream().anyMatch(origin::equalsIgnoreCase)
                || origin.replaceFirst("^\\w+://", "").equalsIgnoreCase(request.getHeader(HttpHeaders.HOST));
    }

    private boolean admits(String authorization) {
        return credentials
                .map(expected -> authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
                        && MessageDigest.isEqual(
                                authorization.substring(SCHEME.length()).strip().getBytes(UTF_8),
                                expected.getBytes(UTF_8)))
                .orElse(true);
    }

    /** Answers with an error, and closes the connection. */
    public static void refuse(HttpServerRequest request, int status, String cause) {
        request.response()
                .setStatusCode(status)
                .putHeader(HttpHeaders.CONTENT_TYPE, "application/json")
                .putHeader(HttpHeaders.CONNECTION, "close")
                .end(HttpText.errorBody(status, status, cause))
                .onComplete(unused -> Wire.of(request.connection()).drop());
    }
}
