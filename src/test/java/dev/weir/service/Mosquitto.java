package dev.weir.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.testing.Cases;
import dev.weir.testing.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;

/** The Mosquitto broker on loopback, with a plain port and one for TLS. It needs a password, and keeps its sessions over a restart. */
final class Mosquitto implements AutoCloseable {
    final int port = Packaged.freePort();
    final int tlsPort = Packaged.freePort();
    /** Its key and its certificate, which is for localhost. */
    final Path store;

    private final Path folder = Scratch.folder();
    private Process process;

    Mosquitto() throws IOException, GeneralSecurityException {
        Scratch.shell(
                folder,
                "mosquitto_passwd -b -c passwords weir " + Shared.SECRET + " && '" + System.getProperty("java.home")
                        + "/bin/keytool' -genkeypair -alias a -keyalg RSA -dname CN=broker -ext san=dns:localhost -keystore key.p12 -storepass "
                        + Shared.SECRET);
        store = folder.resolve("key.p12");
        KeyStore keys = KeyStore.getInstance(store.toFile(), Shared.SECRET.toCharArray());
        writePem(
                "key.pem",
                "PRIVATE KEY",
                keys.getKey("a", Shared.SECRET.toCharArray()).getEncoded());
        writePem("certificate.pem", "CERTIFICATE", keys.getCertificate("a").getEncoded());
        Files.writeString(
                folder.resolve("mosquitto.conf"), """
                user %s
                password_file passwords
                persistence true
                max_queued_messages 0
                listener %d 127.0.0.1
                listener %d 127.0.0.1
                certfile certificate.pem
                keyfile key.pem
                """.formatted(System.getProperty("user.name"), port, tlsPort));
        Scratch.atExit(this::close);
        start();
    }

    private void writePem(String file, String label, byte[] content) throws IOException {
        Files.writeString(
                folder.resolve(file),
                "-----BEGIN %s-----\n%s\n-----END %1$s-----\n"
                        .formatted(label, Base64.getMimeEncoder().encodeToString(content)));
    }

    void start() throws IOException {
        Path log = folder.resolve("log");
        process = new ProcessBuilder("sh", "-c", "PATH=$PATH:/usr/sbin; exec mosquitto -c mosquitto.conf")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        await().until(() -> !process.isAlive() || Packaged.isListening(tlsPort));
        assertThat(process.isAlive()).as(() -> Cases.read(log)).isTrue();
    }

    /** Publishes {@code {"n":…}} for each number from the first to the last. */
    void publish(String topic, int first, int last) {
        Scratch.shell(
                folder,
                "seq " + first + " " + last + " | sed 's/.*/{\"n\":&}/' | " + client("pub") + " -l -t " + topic);
    }

    /** Each message after its topic. The session is kept, so the first call may ask for none and only subscribe. */
    List<String> take(String filter, int count) {
        return Scratch.shell(
                        folder,
                        client("sub") + " -c -i taker -v -W 60 -t '" + filter + "' "
                                + (count == 0 ? "-E" : "-C " + count))
                .lines()
                .toList();
    }

    private String client(String kind) {
        return "mosquitto_" + kind + " -h 127.0.0.1 -p " + port + " -u weir -P " + Shared.SECRET + " -q 1";
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
