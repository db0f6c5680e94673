package dev.weir.connector.http;

import static java.util.Objects.requireNonNullElse;

import dev.weir.connector.sink.DeliveryException;
import dev.weir.connector.sink.Sink;
import dev.weir.format.MessageWriter;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Options;
import io.netty.channel.ConnectTimeoutException;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.impl.VertxInternal;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Sends each event in a request of its own. Any 2xx is success. */
public final class HttpSink implements Sink {
    private static final OptionDeclaration URL = OptionDeclaration.text(
                    "publisher.url", "Where to send. It may hold `{{attribute}}` placeholders.")
            .required();
    private static final OptionDeclaration METHOD = OptionDeclaration.choice(
            "method", "The HTTP method. GET and HEAD send no body.", "POST", "PUT", "PATCH", "DELETE", "GET", "HEAD");
    private static final OptionDeclaration HEADERS = OptionDeclaration.text(
                    "headers", "`'Name:value','Name:value'`. Values may hold placeholders.")
            .orElse("");
    private static final OptionDeclaration TIMEOUT = OptionDeclaration.count(
            "socket.idle.timeout",
            6000,
            "How many milliseconds one attempt may take to connect, and then to be answered.");
    private static final OptionDeclaration CONNECTIONS = OptionDeclaration.count(
            "max.pool.active.connections",
            1,
            "How many requests may be under way at once. With more than one, they may arrive out of order.");
    private static final OptionDeclaration ATTEMPTS =
            OptionDeclaration.count("retry.attempts", 100, "How often to try an event before giving it up.");
    private static final OptionDeclaration TRUST_ALL =
            OptionDeclaration.flag("ssl.verification.disabled", false, "Whether to accept any certificate.");
    private static final OptionDeclaration VERIFY_HOST = OptionDeclaration.flag(
            "hostname.verification.enabled", true, "Whether the certificate must name the host.");
    public static final Component COMPONENT = new Component(
            Component.Role.SINK,
            "http",
            List.of(),
            "Sends each event in a request, at least once, with an `Idempotency-Key` that retries repeat.",
            OptionDeclaration.all(
                    List.of(URL, METHOD, HEADERS, TIMEOUT, CONNECTIONS, ATTEMPTS, TRUST_ALL, VERIFY_HOST),
                    BasicAuth.OPTIONS,
                    OptionDeclaration.withoutEffect(
                            "Weir tunes its connections itself",
                            "chunk.disabled",
                            "ssl.protocol",
                            "client.bootstrap.configurations",
                            "min.pool.idle.connections",
                            "max.pool.idle.connections",
                            "min.evictable.idle.time",
                            "time.between.eviction.runs",
                            "max.wait.time",
                            "test.on.borrow",
                            "test.while.idle",
                            "exhausted.action"),
                    OptionDeclaration.refused(
                            "send a token with headers=\"'Authorization:Bearer ${token}'\"",
                            "oauth.username",
                            "oauth.password",
                            "consumer.key",
                            "consumer.secret",
                            "token.url",
                            "refresh.token"),
                    OptionDeclaration.refused(
                            "the sink uses the trust store and the TLS settings of Java",
                            "https.truststore.file",
                            "https.truststore.password",
                            "tls.store.type",
                            "ssl.configurations"),
                    OptionDeclaration.refused(
                            "the sink connects directly",
                            "proxy.host",
                            "proxy.port",
                            "proxy.username",
                            "proxy.password")));

    /** The client errors that say "not now" more than "not this". */
    private static final Set<Integer> PASSING = Set.of(401, 403, 404, 408, 409, 425, 429);

    private final Options options;
    private final MessageWriter writer;
    private final UrlTemplate url;
    private final HeaderTemplates headers;
    private final Optional<String> credentials;
    private final HttpMethod method;
    private final int timeout;

    public HttpSink(Setting setting) {
        this.options = setting.options();
        this.writer = setting.writer();
        this.url = new UrlTemplate(options.get(URL), setting.stream().attributes());
        this.headers =
                new HeaderTemplates(options.get(HEADERS), setting.stream().attributes());
        this.credentials = BasicAuth.credentials(options);
        this.method = HttpMethod.valueOf(options.text(METHOD));
        this.timeout = options.count(TIMEOUT);
    }

    @Override
    public int parallelism() {
        return options.count(CONNECTIONS);
    }

    @Override
    public int mostAttempts() {
        return options.count(ATTEMPTS);
    }

    @Override
    public Publisher open(Vertx vertx) {
        HttpClient client = vertx.createHttpClient(
                new HttpClientOptions()
                        .setConnectTimeout(timeout)
                        .setTrustAll(options.flag(TRUST_ALL))
                        .setVerifyHost(options.flag(VERIFY_HOST) && !options.flag(TRUST_ALL)),
                new PoolOptions().setHttp1MaxSize(parallelism()));
        // A response's events are missed unless its handlers are set on the event loop that delivers them.
        Context eventLoop = ((VertxInternal) vertx).createEventLoopContext();
        return new Publisher() {
            @Override
            public Uni<Void> publish(@Nullable Object[] values, UUID key) {
                return Uni.createFrom()
                        .completionStage(() -> {
                            Buffer body = method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD)
                                    ? null
                                    : Buffer.buffer(writer.write(values));
                            return client.request(request(values, key, body != null))
                                    .compose(request -> exchange(vertx, request, body))
                                    .recover(failure -> Future.failedFuture(explain(failure)))
                                    .toCompletionStage();
                        })
                        .runSubscriptionOn(task -> eventLoop.runOnContext(unused -> task.run()))
                        .invoke(HttpSink::requireSuccess)
                        .replaceWithVoid();
            }

            @Override
            public void close() {
                client.close();
            }
        };
    }

    private RequestOptions request(@Nullable Object[] values, UUID key, boolean hasBody) {
        MultiMap own = MultiMap.caseInsensitiveMultiMap();
        headers.render(values, own::add);
        BiConsumer<String, String> unlessGiven = (name, value) -> {
            if (!own.contains(name)) {
                own.add(name, value);
            }
        };
        unlessGiven.accept("Idempotency-Key", key.toString());
        unlessGiven.accept("User-Agent", "Weir");
        credentials.ifPresent(encoded -> unlessGiven.accept("Authorization", "Basic " + encoded));
        if (hasBody) {
            unlessGiven.accept("Content-Type", writer.contentType());
        }
        return new RequestOptions()
                .setMethod(method)
                .setAbsoluteURI(url.render(values).toString())
                .setHeaders(own)
                .setConnectTimeout(timeout);
    }

    /** The answer's body is read and dropped. A deadline covers it too, so one that never ends holds nothing up. */
    private Future<HttpClientResponse> exchange(Vertx vertx, HttpClientRequest request, @Nullable Buffer body) {
        long deadline = vertx.setTimer(timeout, unused -> request.reset(0, new TimeoutException()));
        return (body == null ? request.send() : request.send(body))
                .compose(response -> response.end().otherwiseEmpty().map(response))
                .onComplete(unused -> vertx.cancelTimer(deadline));
    }

    private static void requireSuccess(HttpClientResponse response) {
        int status = response.statusCode();
        if (status / 100 != 2) {
            String wait = requireNonNullElse(response.getHeader("Retry-After"), "");
            throw new DeliveryException(
                    "the destination answered " + status,
                    status < 500 && !PASSING.contains(status),
                    Duration.ofSeconds(wait.matches("\\d{1,9}") ? Long.parseLong(wait) : 0));
        }
    }

    /** The client's own messages repeat the URL, which may hold a secret. */
    private DeliveryException explain(Throwable failure) {
        String cause = "the connection broke";
        for (Throwable step = failure; step != null; step = step.getCause()) {
            if (step instanceof TimeoutException || step instanceof ConnectTimeoutException) {
                cause = "no answer came within " + timeout + " ms";
            } else if (step instanceof ConnectException && cause.equals("the connection broke")) {
                cause = "the connection was refused";
            } else if (step instanceof UnknownHostException) {
                cause = "the host's name is unknown";
            } else if (step instanceof SSLException) {
                cause =
                        "TLS failed: the certificate is not trusted for this host, or the destination does not speak TLS";
            }
        }
        return new DeliveryException(cause, false, Duration.ZERO);
    }
}
