package dev.weir.connector.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.plan.Options;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.impl.VertxInternal;
import java.net.InetAddress;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The way out for sinks of other protocols: the same rules on addresses as the HTTP sinks', and the same causes. */
public final class Outbound {
    private static final Pattern FOR_ANY_CLIENT =
            Pattern.compile("socket\\.idle\\.timeout|proxy\\..*|https\\.truststore\\..*|ssl\\.verification\\.disabled");

    /** The options that {@link #http} reads. */
    public static final List<OptionDeclaration> HTTP_OPTIONS = Transport.OPTIONS.stream()
            .filter(option -> FOR_ANY_CLIENT.matcher(option.name()).matches())
            .toList();

    private static final int MOST_REPLY_BYTES = 64 * 1024;

    /** An answer, with the least time that the destination asked to be left alone. */
    public record Reply(int status, Duration retryAfter, String body) {}

    /** It is for one event loop. Its failures are those that a sink may pass on. */
    public interface Client {
        Future<Reply> send(HttpMethod method, URI url, MultiMap headers, byte[] body);

        void close();
    }

    private final Options options;
    private final Egress egress;

    /** Throws {@link InvalidWorkerException} if the settings cannot be read. */
    public Outbound(Options options, Map<String, String> environment) {
        this.options = options;
        this.egress = Egress.of(options, environment);
    }

    /** An http or https URL with no user in it. */
    public static Optional<URI> url(String text) {
        return UrlTemplate.parse(text);
    }

    /** A failure of the network or of TLS, in words that hold no secret. Weir's own failures pass as they are. */
    public static RuntimeException explain(Throwable failure, int timeout) {
        return Causes.explain(failure, timeout);
    }

    /** The host's address, if Weir may connect to it. Connect to this, since the name may next lead elsewhere. */
    public Future<String> address(Context eventLoop, String host) {
        Promise<InetAddress> resolved = Promise.promise();
        ((VertxInternal) eventLoop.owner()).resolveAddress(host, resolved);
        return resolved.future().map(address -> egress.checked(address, "host"));
    }

    /** Checks the {@link #HTTP_OPTIONS}, and gives what opens a client on an event loop. */
    public Function<Context, Client> http(Consumer<Diagnostic> warnings) {
        Transport transport = new Transport(options, true, warnings);
        return eventLoop -> client(new Connections(eventLoop, transport, egress, Optional.empty()));
    }

    private static Client client(Connections connections) {
        return new Client() {
            @Override
            public Future<Reply> send(HttpMethod method, URI url, MultiMap headers, byte[] body) {
                return connections
                        .send(new Request(method, url, headers, Buffer.buffer(body)))
                        .compose(Outbound::reply);
            }

            @Override
            public void close() {
                connections.close();
            }
        };
    }

    private static Future<Reply> reply(Exchange exchange) {
        return exchange.collect(MOST_REPLY_BYTES, () -> Causes.passing("the answer is larger than 64 KB"))
                .map(body -> new Reply(
                        exchange.status(),
                        Causes.retryAfter(exchange.headers().get("Retry-After"), Instant.now()),
                        body.toString(UTF_8)));
    }
}
