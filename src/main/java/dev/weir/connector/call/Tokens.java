package dev.weir.connector.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.connector.sink.DeliveryException;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Sends requests with an OAuth 2 access token, which all of a sink's requests share. It is for one event loop. */
final class Tokens {
    private static final int MOST_BYTES = 256 * 1024;

    /** Only these are quoted from a refusal, since any other text of the server's might repeat a secret. */
    private static final Set<String> ERRORS = Set.of(
            "invalid_request",
            "invalid_client",
            "invalid_grant",
            "unauthorized_client",
            "unsupported_grant_type",
            "invalid_scope");

    private record Token(String authorization, Instant renewAt) {}

    private final OAuth oauth;
    private final Connections connections;
    private Optional<String> refreshToken;
    private @Nullable Future<Token> current;

    Tokens(OAuth oauth, Connections connections) {
        this.oauth = oauth;
        this.connections = connections;
        this.refreshToken = oauth.refreshToken();
    }

    /** A 401 is met once, with a new token. An Authorization header of the request's own serves until the first. */
    Future<Exchange> send(Request request) {
        if (current == null && request.headers().contains(Request.AUTHORIZATION)) {
            return connections.send(request).compose(exchange -> againIfUnauthorized(request, exchange, null));
        }
        return token(null)
                .compose(token -> connections
                        .send(request.authorized(token.authorization()))
                        .compose(exchange -> againIfUnauthorized(request, exchange, token)));
    }

    private Future<Exchange> againIfUnauthorized(Request request, Exchange exchange, @Nullable Token used) {
        return exchange.status() != 401
                ? Future.succeededFuture(exchange)
                : exchange.drop()
                        .compose(unused -> token(used))
                        .compose(token -> connections.send(request.authorized(token.authorization())));
    }

    private Future<Token> token(@Nullable Token rejected) {
        if (current == null
                || current.failed()
                || (current.succeeded()
                        && (current.result().equals(rejected)
                                || !Instant.now().isBefore(current.result().renewAt())))) {
            current = obtain().recover(failure -> Future.failedFuture(withContext(failure)));
        }
        return current;
    }

    private Future<Token> obtain() {
        Optional<Request> signIn = oauth.signIn();
        if (refreshToken.isEmpty()) {
            return ask(signIn.orElseThrow());
        }
        return ask(oauth.refresh(refreshToken.get())).recover(failure -> {
            if (signIn.isEmpty()) {
                return Future.failedFuture(failure);
            }
            refreshToken = Optional.empty();
            return ask(signIn.get());
        });
    }

    private Future<Token> ask(Request request) {
        return connections
                .send(request)
                .compose(exchange -> exchange.collect(
                                MOST_BYTES, () -> Causes.passing("its answer is larger than 256 kB"))
                        .map(body -> read(exchange, fields(body))));
    }

    private Token read(Exchange exchange, Map<?, ?> fields) {
        if (!exchange.isSuccess()) {
            String error = fields.get("error") instanceof String code && ERRORS.contains(code) ? " " + code : "";
            throw new DeliveryException(
                    "it answered " + exchange.status() + error,
                    false,
                    Causes.retryAfter(exchange.headers().get("Retry-After"), Instant.now()));
        }
        if (!(fields.get("access_token") instanceof String token) || !token.matches("[ -~]+")) {
            throw Causes.passing("its answer is not JSON with an access_token");
        }
        if (fields.get("refresh_token") instanceof String next && !next.isEmpty()) {
            refreshToken = Optional.of(next);
        }
        // It is renewed after nine tenths of its life, so that it does not expire on the way.
        String seconds = String.valueOf(fields.get("expires_in"));
        return new Token(
                "Bearer " + token,
                seconds.matches("\\d{1,9}") ? Instant.now().plusMillis(Long.parseLong(seconds) * 900) : Instant.MAX);
    }

    private static Map<?, ?> fields(Buffer body) {
        try {
            return Json.parse(body.toString(UTF_8)) instanceof Map<?, ?> fields ? fields : Map.of();
        } catch (EventException malformed) {
            return Map.of();
        }
    }

    /** The trouble is never the event's own, so the event waits. */
    private static Throwable withContext(Throwable failure) {
        return failure instanceof DeliveryException || failure instanceof EventException
                ? new DeliveryException(
                        "no token came from token.url: " + failure.getMessage(),
                        false,
                        failure instanceof DeliveryException delivery ? delivery.retryAfter() : Duration.ZERO)
                : failure;
    }
}
