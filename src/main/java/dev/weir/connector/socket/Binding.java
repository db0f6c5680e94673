package dev.weir.connector.socket;

import dev.weir.connector.call.Causes;
import dev.weir.connector.call.Tls;
import dev.weir.connector.http.Combinations;
import dev.weir.connector.sink.DeliveryException;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import io.netty.util.NetUtil;
import io.vertx.core.Future;
import io.vertx.core.http.ClientAuth;
import io.vertx.core.net.NetServerOptions;
import io.vertx.core.net.SocketAddress;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;

/** The address, the port and the TLS that a connector listens with. */
public final class Binding {
    private static final String SWITCH = "WEIR_SOURCE_PORTS";
    private static final Tls.Stores STORES = SocketOptions.stores(
            "A JKS or PKCS12 store. With it, clients must show a certificate that comes from one of its own.",
            "A JKS or PKCS12 store with the port's certificate and its key.");
    private static final OptionDeclaration TLS = Combinations.optionalChoice(
            "tls.enabled", "Whether the port speaks TLS. `keystore.path` implies it.", "true", "false");
    private static final OptionDeclaration CONNECTIONS =
            OptionDeclaration.count("max.connections", 256, "How many clients may be connected at once.");
    public static final List<OptionDeclaration> OPTIONS =
            OptionDeclaration.all(List.of(CONNECTIONS, TLS), STORES.options());

    private final Options options;
    private final String host;
    private final int port;
    private final String shownPort;
    private final Optional<Tls> tls;
    private final boolean isAllowed;

    /** Throws {@link InvalidWorkerException} if the options are unsound. */
    public Binding(
            Options options,
            OptionDeclaration host,
            OptionDeclaration port,
            Map<String, String> environment,
            Consumer<Diagnostic> warnings) {
        this.options = options;
        this.host = options.find(host)
                .map(Option::value)
                .orElse(environment.getOrDefault("WEIR_HOST", "127.0.0.1"))
                .replaceAll("[\\[\\]]", "");
        if (options.find(host).isPresent()
                && !this.host.matches("[\\w.-]+")
                && !NetUtil.isValidIpV6Address(this.host)) {
            throw SocketOptions.refusal(options, host, "write a name or an address, with no scheme or port");
        }
        this.port = SocketOptions.number(options, port, 1, SocketOptions.LAST_PORT);
        this.shownPort = options.get(port).written();
        boolean secure = Combinations.isGiven(options, TLS)
                ? options.flag(TLS)
                : STORES.options().stream().anyMatch(store -> Combinations.isGiven(options, store));
        if (secure) {
            Combinations.require(
                    options, STORES.keyFile(), TLS, STORES.keyPassword(), STORES.trustFile(), STORES.trustPassword());
        }
        STORES.options()
                .forEach(store -> Combinations.warnIf(!secure, options, store, TLS.name() + " is false", warnings));
        this.tls = secure ? Optional.of(new Tls(options, STORES, warnings)) : Optional.empty();
        this.isAllowed = environment.getOrDefault(SWITCH, "").strip().matches("(?i)|true|1|yes|y|on");
    }

    public static OptionDeclaration hostOption(String name) {
        return OptionDeclaration.text(name, "The address to listen on. The default is that of the main port.");
    }

    int port() {
        return port;
    }

    int mostConnections() {
        return options.count(CONNECTIONS);
    }

    /** Whether one server can serve both. */
    boolean agreesWith(Binding other) {
        return host.equals(other.host) && stores().equals(other.stores());
    }

    private List<Optional<String>> stores() {
        return STORES.options().stream()
                .map(store ->
                        options.find(store).filter(unused -> tls.isPresent()).map(Option::value))
                .toList();
    }

    DeliveryException obstacle(String cause) {
        return Causes.passing("cannot listen on port " + shownPort + ": " + cause);
    }

    /** Completes the server's options, and gives the address to listen on. */
    Future<SocketAddress> prepare(Line line, NetServerOptions server) {
        if (!isAllowed) {
            return Future.failedFuture(obstacle(SWITCH + " is false"));
        }
        server.setClientAuth(options.find(STORES.trustFile()).isPresent() ? ClientAuth.REQUIRED : ClientAuth.NONE);
        return tls.map(secure -> line.offLoop(() -> secure.switchOn(server)))
                .orElseGet(Future::succeededFuture)
                .compose(unused -> line.resolve(host))
                .map(this::exclusive);
    }

    /**
     * Vert.x deals a port's connections out among all its servers that name the same host, such as those of HTTP
     * sources. Under a name that no other has, a clash is an error instead.
     */
    private SocketAddress exclusive(InetAddress address) {
        try {
            return SocketAddress.inetSocketAddress(new InetSocketAddress(
                    InetAddress.getByAddress(UUID.randomUUID().toString(), address.getAddress()), port));
        } catch (UnknownHostException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }
}
