package dev.weir.service;

import static dev.weir.service.Shared.WEIR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.testing.Scratch;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.security.KeyStore;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;

class SourcePortsIT {
    private static HttpRequest.Builder post(String url) {
        return HttpRequest.newBuilder(URI.create(url))
                .version(HttpClient.Version.HTTP_1_1)
                .POST(HttpRequest.BodyPublishers.ofString("{\"n\":1}"));
    }

    @Test
    void aPortServesItsOwnSourcesWhileTheyAreActive() {
        int port = Packaged.freePort();
        String base = "http://127.0.0.1:" + port;
        WEIR.deploy(
                "ported",
                "CREATE SOURCE S WITH (type='http', receiver.url='" + base
                        + "/ported') (n int); CREATE SOURCE Other WITH (type='http') (n int)");
        assertThat(Packaged.send(post(base + "/ported")).status()).isEqualTo(202);
        assertThat(WEIR.post("/ported", "{\"n\":1}").status()).isEqualTo(202);
        assertThat(Packaged.send(post(base + "/ported/Other")).status()).isEqualTo(404);
        assertThat(Packaged.send(post(base + Packaged.APPS)).status()).isEqualTo(404);
        WEIR.activate("ported", false);
        assertThat(Packaged.isListening(port)).isFalse();
    }

    @Test
    void aRequiredCertificateCannotBeAvoided() throws Exception {
        Path store = Scratch.folder().resolve("keys.p12");
        Scratch.shell(
                store.getParent(),
                "'" + System.getProperty("java.home")
                        + "/bin/keytool' -genkeypair -keyalg EC -dname CN=weir -ext san=ip:127.0.0.1 -storepass "
                        + Shared.SECRET + " -keystore keys.p12");
        int port = Packaged.freePort();
        String url = "https://127.0.0.1:" + port + "/mutual";
        WEIR.deploy(
                "mutual",
                "CREATE SOURCE S WITH (type='http', receiver.url='" + url
                        + "', ssl.verify.client='require', tls.store.type='PKCS12', https.keystore.file='" + store
                        + "', https.keystore.password='${token}', https.truststore.file='" + store
                        + "', https.truststore.password='${token}') (n int)");

        assertThat(status(url, store, true)).isEqualTo(202);
        assertThatThrownBy(() -> status(url, store, false)).isInstanceOf(IOException.class);
        assertThat(WEIR.post("/mutual", "{\"n\":1}").status()).isEqualTo(403);
        WEIR.define(
                "POST",
                "",
                "@App:name('plain') CREATE SOURCE S WITH (type='http', receiver.url='http://127.0.0.1:" + port
                        + "/plain') (n int)");
        assertThat(WEIR.activate("plain", true).status()).isEqualTo(409);
        WEIR.activate("mutual", false);
    }

    private static int status(String url, Path file, boolean showsCertificate) throws Exception {
        KeyStore store = KeyStore.getInstance(file.toFile(), Shared.SECRET.toCharArray());
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(store, Shared.SECRET.toCharArray());
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(showsCertificate ? keys.getKeyManagers() : null, trust.getTrustManagers(), null);
        return HttpClient.newBuilder()
                .sslContext(tls)
                .build()
                .send(post(url).build(), HttpResponse.BodyHandlers.discarding())
                .statusCode();
    }
}
