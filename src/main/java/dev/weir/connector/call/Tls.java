package dev.weir.connector.call;

import dev.weir.connector.http.Combinations;
import dev.weir.connector.sink.DeliveryException;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.plan.Options;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.TCPSSLOptions;
import io.vertx.core.net.TrustOptions;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.UnrecoverableKeyException;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** Whom a connector trusts over TLS, how it proves itself, and which protocols and ciphers it speaks. */
public final class Tls {
    private static final List<String> VERSIONS = List.of("TLSv1.2", "TLSv1.3");
    private static final Stores HTTPS = new Stores(
            OptionDeclaration.text(
                    "https.truststore.file", "A store of the certificates to trust, in place of Java's."),
            OptionDeclaration.text("https.truststore.password", "The trust store's password.")
                    .orElse("macrometa"),
            OptionDeclaration.text("https.keystore.file", "A store with the client's certificate and its key."),
            OptionDeclaration.text("https.keystore.password", "The password of the key store and of its key.")
                    .orElse("macrometa"));
    private static final OptionDeclaration STORE_TYPE = OptionDeclaration.choice(
            "tls.store.type", "The type of the stores. Either choice reads both.", "JKS", "PKCS12");
    private static final OptionDeclaration PROTOCOL = OptionDeclaration.choice(
            "ssl.protocol", "The version of TLS. `TLS` is either.", "TLS", "TLSv1.2", "TLSv1.3");
    private static final OptionDeclaration CONFIGURATIONS = OptionDeclaration.text(
            "ssl.configurations", "`'sslEnabledProtocols:TLSv1.2,TLSv1.3','ciphers:NAME,NAME'`.");
    private static final OptionDeclaration TRUST_ALL =
            OptionDeclaration.flag("ssl.verification.disabled", false, "Whether to accept any certificate.");
    private static final OptionDeclaration VERIFY_HOST = OptionDeclaration.flag(
            "hostname.verification.enabled", true, "Whether the certificate must name the host.");
    static final List<OptionDeclaration> OPTIONS = OptionDeclaration.all(
            HTTPS.options(), List.of(STORE_TYPE, PROTOCOL, CONFIGURATIONS, TRUST_ALL, VERIFY_HOST));

    /** What a client may choose besides its stores. */
    public static final List<OptionDeclaration> CLIENT_OPTIONS = List.of(PROTOCOL, TRUST_ALL, VERIFY_HOST);

    /** The options that name the two stores and their passwords, which connectors spell differently. */
    public record Stores(
            OptionDeclaration trustFile,
            OptionDeclaration trustPassword,
            OptionDeclaration keyFile,
            OptionDeclaration keyPassword) {
        public List<OptionDeclaration> options() {
            return List.of(trustFile, trustPassword, keyFile, keyPassword);
        }
    }

    private final Options options;
    private final Stores stores;
    private final List<String> protocols;
    private final List<String> ciphers;

    Tls(Options options, Consumer<Diagnostic> warnings) {
        this(options, HTTPS, warnings);
    }

    public Tls(Options options, Stores stores, Consumer<Diagnostic> warnings) {
        OptionList list = new OptionList(options, CONFIGURATIONS);
        this.options = options;
        this.stores = stores;
        this.protocols = protocols(list, options.text(PROTOCOL), warnings);
        this.ciphers = ciphers(list);
        list.warnOfRest(warnings, "a sink reads sslEnabledProtocols and ciphers");
        boolean trustsAll = options.flag(TRUST_ALL);
        checkPassword(options, stores.trustFile(), stores.trustPassword(), warnings);
        checkPassword(options, stores.keyFile(), stores.keyPassword(), warnings);
        Combinations.warnIf(
                trustsAll, options, stores.trustFile(), TRUST_ALL.name() + " accepts any certificate", warnings);
        Combinations.warnIf(
                trustsAll && options.flag(VERIFY_HOST),
                options,
                VERIFY_HOST,
                TRUST_ALL.name() + " accepts any certificate",
                warnings);
    }

    private static void checkPassword(
            Options options, OptionDeclaration file, OptionDeclaration password, Consumer<Diagnostic> warnings) {
        Combinations.warnIf(options.find(file).isEmpty(), options, password, "there is no " + file.name(), warnings);
        if (password.fallback() == null) {
            Combinations.require(options, password, file);
        }
    }

    private static List<String> protocols(OptionList list, String protocol, Consumer<Diagnostic> warnings) {
        List<String> listed = list.takeNames("sslEnabledProtocols");
        List<String> spoken = VERSIONS.contains(protocol) ? List.of(protocol) : VERSIONS;
        String advice = "this sink can speak " + String.join(" and ", spoken);
        List<String> chosen = listed.isEmpty()
                ? spoken
                : spoken.stream().filter(listed::contains).toList();
        if (chosen.isEmpty()) {
            throw list.span().error("sslEnabledProtocols leaves no version of TLS to speak", advice);
        }
        listed.stream()
                .filter(version -> !chosen.contains(version))
                .forEach(version -> warnings.accept(
                        list.span().warning(list.quote(version) + " in sslEnabledProtocols has no effect", advice)));
        return chosen;
    }

    private static List<String> ciphers(OptionList list) {
        List<String> listed = list.takeNames("ciphers");
        List<String> known = listed.isEmpty() ? List.of() : knownCiphers();
        for (String cipher : listed) {
            if (!known.contains(cipher)) {
                throw list.span()
                        .error(
                                list.quote(cipher) + " is not a cipher that Java offers",
                                "write a name such as TLS_AES_128_GCM_SHA256");
            }
        }
        return listed;
    }

    private static List<String> knownCiphers() {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(new KeyManager[0], new TrustManager[0], null);
            return List.of(context.getSupportedSSLParameters().getCipherSuites());
        } catch (GeneralSecurityException missing) {
            throw new IllegalStateException("every Java platform has TLS", missing);
        }
    }

    /**
     * Reads the stores, so it blocks. One that cannot be read is a {@link DeliveryException}.
     *
     * @param authorities are trusted besides those of the trust store, or of Java
     */
    HttpClientOptions applyTo(HttpClientOptions client, List<Certificate> authorities) throws GeneralSecurityException {
        secure(client.setTrustAll(options.flag(TRUST_ALL)).setVerifyHost(verifiesHost()), authorities);
        return client;
    }

    /** Switches TLS on, for a client or a server. It blocks, and fails, as the method above does. */
    public <T extends TCPSSLOptions> T switchOn(T sockets) throws GeneralSecurityException {
        if (sockets instanceof HttpClientOptions client) {
            client.setTrustAll(options.flag(TRUST_ALL)).setVerifyHost(verifiesHost());
        } else if (sockets instanceof NetClientOptions client) {
            client.setTrustAll(options.flag(TRUST_ALL)).setHostnameVerificationAlgorithm(verifiesHost() ? "HTTPS" : "");
        }
        secure(sockets.setSsl(true), List.of());
        return sockets;
    }

    private boolean verifiesHost() {
        return options.flag(VERIFY_HOST) && !options.flag(TRUST_ALL);
    }

    private void secure(TCPSSLOptions sockets, List<Certificate> authorities) throws GeneralSecurityException {
        sockets.setEnabledSecureTransportProtocols(Set.copyOf(protocols));
        ciphers.forEach(sockets::addEnabledCipherSuite);
        boolean hasStore = options.find(stores.trustFile()).isPresent();
        if (!options.flag(TRUST_ALL) && (hasStore || !authorities.isEmpty())) {
            TrustManagerFactory trust = trusting(hasStore ? load(stores.trustFile(), stores.trustPassword()) : null);
            sockets.setTrustOptions(TrustOptions.wrap(authorities.isEmpty() ? trust : widened(trust, authorities)));
        }
        if (options.find(stores.keyFile()).isPresent()) {
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            try {
                keys.init(
                        load(stores.keyFile(), stores.keyPassword()),
                        options.text(stores.keyPassword()).toCharArray());
            } catch (UnrecoverableKeyException locked) {
                throw unreadable(stores.keyFile(), "its key has a password other than the store's");
            }
            sockets.setKeyCertOptions(KeyCertOptions.wrap(keys));
        }
    }

    /** With no store, it trusts what Java does. */
    private static TrustManagerFactory trusting(@Nullable KeyStore store) throws GeneralSecurityException {
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        return trust;
    }

    private static TrustManagerFactory widened(TrustManagerFactory trust, List<Certificate> authorities)
            throws GeneralSecurityException {
        List<Certificate> all = new ArrayList<>(authorities);
        for (TrustManager manager : trust.getTrustManagers()) {
            if (manager instanceof X509TrustManager known) {
                all.addAll(List.of(known.getAcceptedIssuers()));
            }
        }
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        try {
            store.load(null, null);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        for (Certificate authority : all) {
            store.setCertificateEntry(String.valueOf(store.size()), authority);
        }
        return trusting(store);
    }

    private KeyStore load(OptionDeclaration file, OptionDeclaration password) {
        try (InputStream content = Files.newInputStream(Path.of(options.text(file)))) {
            KeyStore store = KeyStore.getInstance(options.text(STORE_TYPE));
            store.load(new BufferedInputStream(content), options.text(password).toCharArray());
            return store;
        } catch (NoSuchFileException | InvalidPathException missing) {
            throw unreadable(file, "there is no such file");
        } catch (AccessDeniedException denied) {
            throw unreadable(file, "permission is denied");
        } catch (IOException | GeneralSecurityException failure) {
            throw unreadable(
                    file,
                    failure.getCause() instanceof UnrecoverableKeyException
                            ? password.name() + " is wrong"
                            : "it is not a JKS or PKCS12 store");
        }
    }

    private DeliveryException unreadable(OptionDeclaration file, String cause) {
        return Causes.passing(file.name() + " '" + options.get(file) + "' cannot be read: " + cause);
    }
}
