package dev.weir.connector.email;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.connector.call.NamedPeer;
import dev.weir.connector.http.Combinations;
import dev.weir.connector.sink.Sink;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.ext.mail.LoginOption;
import io.vertx.ext.mail.MailConfig;
import io.vertx.ext.mail.StartTLSOptions;
import java.io.ByteArrayInputStream;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The SMTP server of a sink: where it is, how the connection is secured, and the log-in. */
final class MailServer {
    private static final OptionDeclaration HOST =
            OptionDeclaration.text("host", "The SMTP server's name or address.").required();
    private static final OptionDeclaration PORT =
            OptionDeclaration.text("port", "Its port. The default is 465 with TLS, 587 with STARTTLS, and else 25.");
    private static final OptionDeclaration AUTH = OptionDeclaration.flag("auth", true, "Whether to log in.");
    private static final OptionDeclaration USER = OptionDeclaration.text("username", "The user name for the log-in.");
    private static final OptionDeclaration PASSWORD =
            OptionDeclaration.text("password", "The password for the log-in.");
    private static final OptionDeclaration TLS = OptionDeclaration.flag(
            "ssl.enable", true, "Whether the connection starts with TLS. It does not if STARTTLS is asked for.");
    private static final OptionDeclaration STARTTLS = OptionDeclaration.flag(
            "mail.smtp.starttls.enable",
            false,
            "Whether to use STARTTLS. A server that does not offer it gets nothing.");
    private static final OptionDeclaration STARTTLS_REQUIRED =
            OptionDeclaration.flag("mail.smtp.starttls.required", false, "The same.");
    private static final OptionDeclaration AUTHORITIES = OptionDeclaration.text(
            "ssl.ca.certificates", "The certificates to trust, in place of Java's, as PEM text.");
    private static final OptionDeclaration TRUSTED = OptionDeclaration.text(
            "mail.smtp.ssl.trust", "Hosts, with spaces between them, or `*`, from which any certificate is accepted.");
    private static final OptionDeclaration OWN_NAME =
            OptionDeclaration.text("mail.smtp.localhost", "The name in the greeting. The default is the machine's.");
    private static final OptionDeclaration CONNECT_TIMEOUT = OptionDeclaration.count(
            "mail.smtp.connectiontimeout", 6000, "How many milliseconds it may take to connect.");
    private static final OptionDeclaration TIMEOUT = OptionDeclaration.count(
            "mail.smtp.timeout", 30_000, "How many milliseconds one attempt may take, from start to end.");
    private static final OptionDeclaration CONNECTIONS = OptionDeclaration.count(
            "connection.pool.size", 1, "How many emails may be under way at once. With one, they leave in order.");
    static final List<OptionDeclaration> OPTIONS = OptionDeclaration.all(
            List.of(
                    HOST,
                    PORT,
                    AUTH,
                    USER,
                    PASSWORD,
                    TLS,
                    STARTTLS,
                    STARTTLS_REQUIRED,
                    AUTHORITIES,
                    TRUSTED,
                    OWN_NAME,
                    CONNECT_TIMEOUT,
                    TIMEOUT,
                    CONNECTIONS),
            OptionDeclaration.refused(
                    "an email goes to all of its recipients or to none, so that none is left out in silence",
                    "mail.smtp.sendpartial"));

    private static final Pattern NAME = Pattern.compile("[\\w.-]{1,253}|[\\p{XDigit}.]*+(?::[\\p{XDigit}.]*+){2,7}");
    private static final int IDLE_SECONDS = 10;

    private enum Security {
        TLS(465),
        STARTTLS(587),
        NONE(25);

        private final int port;

        Security(int port) {
            this.port = port;
        }
    }

    private final Options options;
    private final Security security;
    private final int port;
    private final boolean trustsAny;

    MailServer(Options options, Consumer<Diagnostic> warnings) {
        this.options = options;
        this.security = security(options);
        this.port = options.find(PORT).map(MailServer::port).orElse(security.port);
        this.trustsAny = options.find(TRUSTED).stream()
                .flatMap(hosts -> Stream.of(hosts.value().split("[\\s,]++", -1)))
                .anyMatch(host -> host.equals("*") || host.equalsIgnoreCase(options.text(HOST)));
        Stream.of(HOST, OWN_NAME).forEach(name -> options.find(name).ifPresent(MailServer::checkName));
        options.find(AUTHORITIES).ifPresent(MailServer::checkCertificates);
        if (options.flag(AUTH)
                && (options.find(USER).isEmpty() || options.find(PASSWORD).isEmpty())) {
            throw options.span().error("the email sink needs a username and a password", "add them, or auth='false'");
        }
        warn(warnings);
    }

    private static Security security(Options options) {
        if (!options.flag(STARTTLS) && !options.flag(STARTTLS_REQUIRED)) {
            return options.flag(TLS) ? Security.TLS : Security.NONE;
        }
        if (Combinations.isGiven(options, TLS) && options.flag(TLS)) {
            throw options.get(TLS).span().error("a connection cannot both start with TLS and use STARTTLS", "keep one");
        }
        return Security.STARTTLS;
    }

    private static int port(Option port) {
        if (!port.value().matches("[1-9]\\d{0,4}") || Integer.parseInt(port.value()) > 65_535) {
            throw port.span().error("option 'port' cannot be '" + port + "'", "use a number from 1 to 65535");
        }
        return Integer.parseInt(port.value());
    }

    private static void checkName(Option name) {
        if (!NAME.matcher(name.value()).matches()) {
            throw name.span()
                    .error("'" + name + "' is not a host", "write a name or an address, with no scheme or port");
        }
    }

    private static void checkCertificates(Option pem) {
        try {
            if (!CertificateFactory.getInstance("X.509")
                    .generateCertificates(new ByteArrayInputStream(pem.value().getBytes(UTF_8)))
                    .isEmpty()) {
                return;
            }
        } catch (CertificateException unreadable) {
            // Refused below.
        }
        throw pem.span().error("this is not a certificate in PEM", "give the text of the file, not its name");
    }

    private void warn(Consumer<Diagnostic> warnings) {
        boolean isPlain = security == Security.NONE;
        for (OptionDeclaration credential : List.of(USER, PASSWORD)) {
            Combinations.warnIf(!options.flag(AUTH), options, credential, "auth is false", warnings);
        }
        Combinations.warnIf(
                security == Security.STARTTLS && !options.flag(STARTTLS_REQUIRED),
                options,
                STARTTLS_REQUIRED,
                "Weir never falls back on a plain connection",
                warnings);
        Combinations.warnIf(isPlain || trustsAny, options, AUTHORITIES, "no certificate is checked", warnings);
        Combinations.warnIf(
                isPlain || !trustsAny, options, TRUSTED, "there is no TLS to a host that it lists", warnings);
        if (isPlain && options.flag(AUTH)) {
            warnings.accept(options.get(TLS)
                    .span()
                    .warning("the password is sent without TLS", "add mail.smtp.starttls.enable='true'"));
        }
    }

    String host() {
        return options.text(HOST);
    }

    int connections() {
        return Math.min(options.count(CONNECTIONS), Sink.MOST_PARALLELISM);
    }

    int timeout() {
        return options.count(TIMEOUT);
    }

    int connectTimeout() {
        return options.count(CONNECT_TIMEOUT);
    }

    /** @param address of the host, which has been checked */
    MailConfig config(String address) {
        MailConfig config = new MailConfig()
                .setHostname(address)
                .setPort(port)
                .setSsl(security == Security.TLS)
                .setStarttls(security == Security.STARTTLS ? StartTLSOptions.REQUIRED : StartTLSOptions.DISABLED)
                .setTrustAll(trustsAny)
                .setLogin(LoginOption.DISABLED)
                .setOwnHostname(options.find(OWN_NAME).map(Option::value).orElse(null))
                .setUserAgent("Weir")
                .setMaxPoolSize(connections())
                .setKeepAliveTimeout(IDLE_SECONDS)
                // With pipelining, the server already waits for the content when a recipient turns out to be refused.
                .setPipelining(false);
        config.setConnectTimeout(connectTimeout())
                // This closes the socket of an attempt that has been given up.
                .setIdleTimeout(timeout() + connectTimeout())
                .setIdleTimeoutUnit(TimeUnit.MILLISECONDS)
                .setEnabledSecureTransportProtocols(Set.of("TLSv1.2", "TLSv1.3"))
                .setSslEngineOptions(new NamedPeer(host()));
        options.find(AUTHORITIES)
                .filter(unused -> !trustsAny)
                .ifPresent(
                        pem -> config.setTrustOptions(new PemTrustOptions().addCertValue(Buffer.buffer(pem.value()))));
        if (options.flag(AUTH)) {
            config.setLogin(LoginOption.REQUIRED)
                    .setAuthMethods("PLAIN LOGIN CRAM-MD5")
                    .setUsername(options.text(USER))
                    .setPassword(options.text(PASSWORD));
        }
        return config;
    }
}
