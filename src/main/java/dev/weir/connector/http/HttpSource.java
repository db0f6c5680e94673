package dev.weir.connector.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.net.URI;
import java.net.URISyntaxException;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where an HTTP source listens, and whom it lets in. */
public final class HttpSource {
    private static final OptionDeclaration URL = OptionDeclaration.text(
            "receiver.url",
            "A path, or a URL whose path is served on the main port. The default is `/{worker}/{stream}`.");
    public static final Component COMPONENT = new Component(
            Component.Role.SOURCE,
            "http",
            List.of(),
            "Takes events from POST requests, and answers 202 once they are committed.",
            OptionDeclaration.all(
                    List.of(URL),
                    BasicAuth.OPTIONS,
                    OptionDeclaration.withoutEffect(
                            "all sources share the service's HTTP server",
                            "worker.count",
                            "socket.idle.timeout",
                            "ssl.protocol",
                            "tls.store.type",
                            "ssl.configurations",
                            "request.size.validation.configurations",
                            "header.validation.configurations",
                            "server.bootstrap.configurations",
                            "trace.log.enabled"),
                    OptionDeclaration.refused(
                            "check client certificates in a proxy in front of Weir", "ssl.verify.client")));

    /** The connectors on the side of requests that come in. */
    public static final List<Component> COMPONENTS = List.of(COMPONENT);

    private static final String SCHEME = "Basic ";

    private final String path;
    private final boolean secret;
    private final Optional<String> credentials;

    /** Throws {@link InvalidWorkerException} if the options are unsound. */
    public HttpSource(String worker, String stream, Options options, Consumer<Diagnostic> warnings) {
        this.path = options.find(URL).map(url -> path(url, warnings)).orElse(defaultPath(worker, stream));
        this.secret = options.find(URL)
                .filter(url -> !url.value().equals(url.written()))
                .isPresent();
        this.credentials = BasicAuth.credentials(options);
    }

    /** Whether this source takes requests at a path. */
    public static boolean listens(Endpoint source) {
        return COMPONENTS.contains(source.connector());
    }

    /** Where a source will listen once its variables have values, as far as can be told without them. */
    public static String likelyPath(String worker, String stream, Options options) {
        return options.find(URL)
                .map(url -> url.value().replaceFirst("^\\w+://[^/]*", ""))
                .orElse(defaultPath(worker, stream));
    }

    private static String defaultPath(String worker, String stream) {
        return "/" + worker + "/" + stream;
    }

    private static String path(Option option, Consumer<Diagnostic> warnings) {
        URI url;
        try {
            url = new URI(option.value()).normalize();
        } catch (URISyntaxException malformed) {
            throw option.span().error("'" + option + "' is not a URL", "write a path such as /orders");
        }
        String path = requireNonNullElse(url.getPath(), "").replaceFirst("/+$", "");
        if (!path.startsWith("/")
                || path.startsWith("/_")
                || path.startsWith("/..")
                || (path + "/").startsWith("/q/")
                || url.getRawQuery() != null) {
            throw option.span()
                    .error(
                            "a source cannot listen at '" + option + "'",
                            "write a path such as /orders, with no query; /q and paths that start with /_ are Weir's");
        }
        if (url.getRawAuthority() != null) {
            warnings.accept(option.span()
                    .warning(
                            "the scheme, host and port of receiver.url have no effect",
                            "its path is served on the main port"));
        }
        return path;
    }

    /** With nothing percent-encoded. */
    public String path() {
        return path;
    }

    /** Whether the path comes from a variable, and so must not be shown. */
    public boolean isSecret() {
        return secret;
    }

    public boolean needsCredentials() {
        return credentials.isPresent();
    }

    /** Whether a request with this {@code Authorization} header may send events. */
    public boolean admits(@Nullable String authorization) {
        return credentials
                .map(expected -> authorization != null
                        && authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
                        && MessageDigest.isEqual(
                                authorization.substring(SCHEME.length()).strip().getBytes(UTF_8),
                                expected.getBytes(UTF_8)))
                .orElse(true);
    }
}
