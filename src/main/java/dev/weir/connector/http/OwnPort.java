package dev.weir.connector.http;

import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import io.vertx.core.http.ClientAuth;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.KeyStoreOptions;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The port that a source's {@code receiver.url} names. */
public record OwnPort(String host, int port, Optional<Tls> tls) {
    private static final OptionDeclaration KEYS =
            OptionDeclaration.text("https.keystore.file", "The key and certificate for the port of an `https` URL.");
    private static final OptionDeclaration KEYS_PASSWORD =
            OptionDeclaration.text("https.keystore.password", "The key store's password.");
    private static final OptionDeclaration TRUST =
            OptionDeclaration.text("https.truststore.file", "The certificates that those of clients must come from.");
    private static final OptionDeclaration TRUST_PASSWORD =
            OptionDeclaration.text("https.truststore.password", "The trust store's password.");
    private static final OptionDeclaration STORE_TYPE =
            OptionDeclaration.choice("tls.store.type", "The type of both stores.", "JKS", "PKCS12");
    private static final OptionDeclaration CLIENTS = OptionDeclaration.choice(
            "ssl.verify.client",
            "Whether clients must show a certificate. With `require`, the main port refuses the path.",
            "none",
            "optional",
            "require");

    static final List<OptionDeclaration> OPTIONS =
            List.of(KEYS, KEYS_PASSWORD, TRUST, TRUST_PASSWORD, STORE_TYPE, CLIENTS);

    /** Sources can share a port only if these are equal. */
    public record Tls(String type, Store keys, Optional<Store> trust, ClientAuth clients) {}

    public record Store(String file, @Nullable String password) {
        private static Optional<Store> of(Options options, OptionDeclaration file, OptionDeclaration password) {
            return options.find(file)
                    .map(path -> new Store(
                            path.value(),
                            options.find(password).map(Option::value).orElse(null)));
        }

        private KeyStoreOptions as(String type) {
            return new KeyStoreOptions().setType(type).setPath(file).setPassword(password);
        }

        @Override
        public String toString() {
            return file;
        }
    }

    /** Empty if the URL names no port that can be opened. Throws {@link InvalidWorkerException} if the options are unsound. */
    static Optional<OwnPort> of(URI url, Span span, Options options, Consumer<Diagnostic> warnings) {
        boolean named = url.getHost() != null && url.getPort() > 0;
        boolean secure = "https".equalsIgnoreCase(url.getScheme());
        if (url.getPort() > 65_535
                || (url.getScheme() != null && !secure && !url.getScheme().equalsIgnoreCase("http"))) {
            throw span.error("receiver.url must be a path, or an http or https URL with a port up to 65535");
        }
        ClientAuth clients = switch (options.text(CLIENTS)) {
            case "require" -> ClientAuth.REQUIRED;
            case "optional" -> ClientAuth.REQUEST;
            default -> ClientAuth.NONE;
        };
        Optional<Store> trust = Store.of(options, TRUST, TRUST_PASSWORD);
        Optional<Tls> tls = Store.of(options, KEYS, KEYS_PASSWORD)
                .filter(unused -> named && secure)
                .map(keys -> new Tls(options.text(STORE_TYPE), keys, trust, clients));
        if (clients != ClientAuth.NONE && (tls.isEmpty() || trust.isEmpty())) {
            throw options.get(CLIENTS)
                    .span()
                    .error(
                            "client certificates cannot be checked here",
                            "give an https receiver.url with a port, https.keystore.file and https.truststore.file");
        }
        for (OptionDeclaration declaration : tls.isEmpty()
                ? OPTIONS
                : clients == ClientAuth.NONE ? List.of(TRUST, TRUST_PASSWORD) : List.<OptionDeclaration>of()) {
            Option given = options.given().get(declaration.name());
            if (given != null) {
                warnings.accept(given.span()
                        .warning(
                                "option '" + declaration.name() + "' has no effect",
                                tls.isEmpty()
                                        ? "it needs an https receiver.url with a port, and https.keystore.file"
                                        : "it needs ssl.verify.client"));
            }
        }
        if (named && secure == tls.isPresent()) {
            return Optional.of(new OwnPort(url.getHost().replaceAll("[\\[\\]]", ""), url.getPort(), tls));
        }
        if (url.getRawAuthority() != null) {
            warnings.accept(span.warning(
                    "the scheme, host and port of receiver.url have no effect",
                    "its path is served on the main port; for a port of its own, "
                            + (named ? "add https.keystore.file" : "name one")));
        }
        return Optional.empty();
    }

    /** Whether a server for this one can take the other's requests too. */
    public boolean servesAlso(OwnPort other) {
        return port == other.port && tls.equals(other.tls);
    }

    public boolean requiresCertificate() {
        return tls.filter(secure -> secure.clients() == ClientAuth.REQUIRED).isPresent();
    }

    public HttpServerOptions serverOptions() {
        HttpServerOptions server = new HttpServerOptions().setHost(host).setPort(port);
        tls.ifPresent(secure -> {
            server.setSsl(true)
                    .setKeyCertOptions(secure.keys().as(secure.type()))
                    .setClientAuth(secure.clients());
            secure.trust().ifPresent(trust -> server.setTrustOptions(trust.as(secure.type())));
        });
        return server;
    }
}
