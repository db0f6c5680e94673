package dev.weir.connector.socket;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.weir.connector.call.Egress;
import dev.weir.connector.call.NamedPeer;
import dev.weir.connector.call.Tls;
import dev.weir.connector.http.Combinations;
import dev.weir.engine.event.EventException;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.net.ClientOptionsBase;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.NetSocket;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The server that a connector's URL names. Connections go to the very address that {@link Egress} has allowed. */
public final class Destination implements Venue {
    private static final OptionDeclaration TIMEOUT = OptionDeclaration.count(
            "connection.timeout", 30, "How many seconds it may take to connect, or for a sink to send a message.");
    private static final Tls.Stores STORES = SocketOptions.stores(
            "A JKS or PKCS12 store of the certificates to trust, in place of Java's.",
            "A JKS or PKCS12 store with the client's certificate and its key.");
    private static final List<OptionDeclaration> TLS_OPTIONS =
            OptionDeclaration.all(STORES.options(), Tls.CLIENT_OPTIONS);
    public static final List<OptionDeclaration> OPTIONS = OptionDeclaration.all(List.of(TIMEOUT), TLS_OPTIONS);

    private static final Pattern URL = Pattern.compile("(?<scheme>\\w+)://"
            + "(?<authority>(?:\\[(?<ip>[\\p{XDigit}:.]+)]|(?<name>[\\w.-]+))(?::(?<port>\\d{1,5}))?)"
            + "(?<target>[/?][^#]*)?(?:#.*)?");

    /** A scheme that a URL may have, with its default port. */
    public record Scheme(String name, int port, boolean isSecure) {}

    private final String authority;
    private final String host;
    private final int port;
    private final String target;
    private final int patience;
    private final Optional<Tls> tls;
    private final Egress egress;

    /** Throws {@link InvalidWorkerException} if the options are unsound. */
    public Destination(
            Options options,
            OptionDeclaration option,
            List<Scheme> schemes,
            Map<String, String> environment,
            Consumer<Diagnostic> warnings) {
        Option url = options.get(option);
        Matcher parts = URL.matcher(ascii(url.value()));
        Scheme scheme = schemes.stream()
                .filter(known -> parts.matches() && known.name().equalsIgnoreCase(parts.group("scheme")))
                .findFirst()
                .orElseThrow(() -> malformed(url, schemes));
        this.authority = parts.group("authority");
        this.host = requireNonNullElse(parts.group("ip"), parts.group("name"));
        this.port = parts.group("port") == null ? scheme.port() : Integer.parseInt(parts.group("port"));
        if (port < 1 || port > SocketOptions.LAST_PORT) {
            throw malformed(url, schemes);
        }
        this.target = requireNonNullElse(parts.group("target"), "").replaceFirst("^/?", "/");
        this.patience = (int) Math.min(options.count(TIMEOUT) * 1000L, Integer.MAX_VALUE);
        this.tls = scheme.isSecure() ? Optional.of(new Tls(options, STORES, warnings)) : Optional.empty();
        TLS_OPTIONS.forEach(
                idle -> Combinations.warnIf(tls.isEmpty(), options, idle, scheme.name() + ":// has no TLS", warnings));
        this.egress = Egress.of(options, environment);
    }

    /** Empty if it is no URL. */
    private static String ascii(String url) {
        try {
            return new URI(url).toASCIIString();
        } catch (URISyntaxException malformed) {
            // Its message would repeat the URL, which may hold a secret.
            return "";
        }
    }

    private static InvalidWorkerException malformed(Option url, List<Scheme> schemes) {
        String forms =
                schemes.stream().map(scheme -> scheme.name() + "://host:port").collect(joining(" or "));
        return url.span()
                .error(
                        "'" + url + "' is not a URL that this connector can use",
                        "write " + forms + ", with no user or password in it");
    }

    /** The host and the port as the URL has them. */
    public String authority() {
        return authority;
    }

    /** The URL's path, which is at least a slash, and its query. */
    public String target() {
        return target;
    }

    public int port() {
        return port;
    }

    @Override
    public Context eventLoop(Vertx vertx) {
        return Line.newEventLoop(vertx);
    }

    @Override
    public int patience() {
        return patience;
    }

    @Override
    public boolean listens() {
        return false;
    }

    /**
     * Completes the client's options, and connects with them to the host's address. That fails with {@link
     * EventException} if the address is refused. The stores are read each time, so that they can be mended.
     */
    public <T> Future<T> reach(Line line, ClientOptionsBase client, Function<String, Future<T>> connect) {
        client.setConnectTimeout(patience)
                .setSslHandshakeTimeout(patience)
                .setSslHandshakeTimeoutUnit(TimeUnit.MILLISECONDS);
        tls.ifPresent(unused -> client.setSslEngineOptions(new NamedPeer(host)));
        return tls.map(secure -> line.offLoop(() -> secure.switchOn(client)))
                .orElseGet(Future::succeededFuture)
                .compose(unused -> line.resolve(host))
                .compose(address -> line.await(() -> connect.apply(egress.checked(address, "host"))));
    }

    /** Opens a socket that the line holds, and whose failure ends the line. */
    public Future<NetSocket> dial(Line line, NetClientOptions options) {
        return reach(line, options, address -> {
            NetClient client = line.vertx().createNetClient(options);
            line.hold(client::close);
            return client.connect(port, address).onSuccess(socket -> {
                socket.exceptionHandler(line::fail);
                line.hold(Wire.of(socket)::drop);
            });
        });
    }
}
