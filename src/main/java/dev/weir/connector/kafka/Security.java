package dev.weir.connector.kafka;

import dev.weir.connector.http.Combinations;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.plan.Option;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** TLS and SASL. Certificates are given as text, and the login's configuration is written here, so nothing names a file or a class. */
final class Security {
    private static final List<String> PROTOCOLS = List.of("PLAINTEXT", "SSL", "SASL_PLAINTEXT", "SASL_SSL");
    private static final List<String> MECHANISMS = List.of("PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512");

    private static final OptionDeclaration PROTOCOL = Combinations.optionalChoice(
            "security.protocol",
            "The default is `SASL_SSL` with a user, `SSL` with a certificate, and else `PLAINTEXT`.",
            PROTOCOLS.toArray(String[]::new));
    private static final OptionDeclaration MECHANISM = Combinations.optionalChoice(
            "sasl.mechanism",
            "How the password is checked. The default is `PLAIN`.",
            MECHANISMS.toArray(String[]::new));
    private static final OptionDeclaration USER = OptionDeclaration.text("sasl.username", "The user, for SASL.");
    private static final OptionDeclaration PASSWORD = OptionDeclaration.text("sasl.password", "The user's password.");
    private static final OptionDeclaration TRUSTED = OptionDeclaration.text(
            "ssl.truststore.certificates", "The certificates to trust in place of Java's, as PEM text.");
    private static final OptionDeclaration CHAIN =
            OptionDeclaration.text("ssl.keystore.certificate.chain", "The client's certificate, as PEM text.");
    private static final OptionDeclaration KEY =
            OptionDeclaration.text("ssl.keystore.key", "Its private key, as PKCS #8 PEM text.");
    private static final OptionDeclaration KEY_PASSWORD =
            OptionDeclaration.text("ssl.key.password", "The key's password, if it is encrypted.");

    static final List<OptionDeclaration> OPTIONS =
            List.of(PROTOCOL, MECHANISM, USER, PASSWORD, TRUSTED, CHAIN, KEY, KEY_PASSWORD);

    private static final String JAAS = "sasl.jaas.config";
    private static final String PLAIN_MODULE = "org.apache.kafka.common.security.plain.PlainLoginModule";
    private static final String SCRAM_MODULE = "org.apache.kafka.common.security.scram.ScramLoginModule";

    private static final Pattern LOGIN =
            Pattern.compile("(?:%s|%s)\\s++required\\s++username=(?<a>[\"'])(?<user>[^\\\\]*?)\\k<a>"
                            .formatted(Pattern.quote(PLAIN_MODULE), Pattern.quote(SCRAM_MODULE))
                    + "\\s++password=(?<b>[\"'])(?<password>(?:(?!\\k<b>)[^\\\\])*+)\\k<b>\\s*+;?");

    private record Login(String user, String password, Span span) {}

    private Security() {}

    /** Takes its settings, and gives those for a client. */
    static Map<String, String> settings(GivenSettings given) {
        Optional<Login> login = login(given);
        Optional<String> mechanism = given.takeChoice(MECHANISM.name(), MECHANISMS);
        Map<String, Option> tls = tls(given);
        String protocol = given.takeChoice(PROTOCOL.name(), PROTOCOLS)
                .orElse(login.isPresent() ? "SASL_SSL" : tls.isEmpty() ? "PLAINTEXT" : "SSL");
        if (protocol.startsWith("SASL") ? login.isEmpty() : login.isPresent() || mechanism.isPresent()) {
            throw login.map(Login::span)
                    .orElse(given.span())
                    .error(
                            "SASL needs sasl.username and sasl.password, and a security.protocol of SASL_SSL or SASL_PLAINTEXT");
        }
        Map<String, String> settings = new HashMap<>(Map.of(PROTOCOL.name(), protocol));
        login.ifPresent(user -> {
            String chosen = mechanism.orElse("PLAIN");
            settings.put(MECHANISM.name(), chosen);
            settings.put(
                    JAAS,
                    "%s required username=%s password=%s;"
                            .formatted(
                                    chosen.equals("PLAIN") ? PLAIN_MODULE : SCRAM_MODULE,
                                    quoted(user.user()),
                                    quoted(user.password())));
        });
        if (protocol.endsWith("SSL")) {
            tls.forEach((name, option) -> settings.put(name, option.value()));
            if (tls.containsKey(TRUSTED.name())) {
                settings.put("ssl.truststore.type", "PEM");
            }
            if (tls.containsKey(KEY.name())) {
                settings.put("ssl.keystore.type", "PEM");
            }
        } else {
            tls.forEach((name, option) -> given.warnOf(name, option, "security.protocol is " + protocol));
        }
        return settings;
    }

    private static Optional<Login> login(GivenSettings given) {
        Optional<Option> user = given.take(USER.name());
        Optional<Option> password = given.take(PASSWORD.name());
        Optional<Option> jaas = given.take(JAAS);
        if (user.isPresent() != password.isPresent() || (user.isPresent() && jaas.isPresent())) {
            throw user.or(() -> password)
                    .orElseThrow()
                    .span()
                    .error("give both sasl.username and sasl.password, or else " + JAAS);
        }
        return jaas.map(Security::read)
                .or(() -> user.map(
                        name -> new Login(name.value(), password.orElseThrow().value(), name.span())));
    }

    private static Login read(Option jaas) {
        Matcher found = LOGIN.matcher(jaas.value());
        if (!found.matches()) {
            throw jaas.span()
                    .error(
                            JAAS
                                    + " may hold only PlainLoginModule or ScramLoginModule, with a username and a password",
                            "use the options sasl.username and sasl.password");
        }
        return new Login(found.group("user"), found.group("password"), jaas.span());
    }

    private static String quoted(String text) {
        return '"'
                + text.replace("\\", "\\\\")
                        .replace("\"", "\\\"")
                        .replace("\n", "\\n")
                        .replace("\r", "\\r")
                + '"';
    }

    private static Map<String, Option> tls(GivenSettings given) {
        Map<String, Option> tls = new LinkedHashMap<>();
        for (OptionDeclaration pem : List.of(TRUSTED, CHAIN, KEY)) {
            given.take(pem.name()).ifPresent(option -> {
                if (!option.value().contains("-----BEGIN ")) {
                    throw option.span().error(pem.name() + " must be PEM text", "put the file's content in a variable");
                }
                tls.put(pem.name(), option);
            });
        }
        Stream.of(
                        KEY_PASSWORD.name(),
                        "ssl.endpoint.identification.algorithm",
                        "ssl.enabled.protocols",
                        "ssl.cipher.suites")
                .forEach(name -> given.take(name).ifPresent(option -> tls.put(name, option)));
        boolean hasKey = tls.containsKey(KEY.name());
        if (hasKey != tls.containsKey(CHAIN.name()) || (!hasKey && tls.containsKey(KEY_PASSWORD.name()))) {
            throw given.span().error("a client's certificate needs both " + CHAIN.name() + " and " + KEY.name());
        }
        return tls;
    }
}
