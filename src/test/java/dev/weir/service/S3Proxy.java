package dev.weir.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.testing.Cases;
import dev.weir.testing.Scratch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** An S3-compatible server on loopback, which checks signatures and keeps its objects as files. Maven fetches it. */
final class S3Proxy implements AutoCloseable {
    static final String KEY_ID = "weir";

    private final Path data = Scratch.folder();
    private final int port = Packaged.freePort();
    private final Process process;

    S3Proxy(String secret) throws IOException {
        Path settings =
                Files.writeString(Scratch.folder().resolve("s3proxy.conf"), """
                s3proxy.endpoint=%s
                s3proxy.authorization=aws-v4
                s3proxy.identity=%s
                s3proxy.credential=%s
                jclouds.provider=filesystem
                jclouds.filesystem.basedir=%s
                """.formatted(url(), KEY_ID, secret, data));
        Path log = settings.resolveSibling("log");
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-jar",
                        "target/dependency/s3proxy.jar",
                        "--properties",
                        settings.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().put("LC_ALL", "C.UTF-8");
        process = builder.start();
        Scratch.atExit(this::close);
        await().until(() -> !process.isAlive() || Packaged.isListening(port));
        assertThat(process.isAlive()).as(() -> Cases.read(log)).isTrue();
    }

    String url() {
        return "http://127.0.0.1:" + port;
    }

    /** Each object of a bucket as its folder, a colon, and its content. */
    List<String> objects(String bucket) {
        Path root = data.resolve(bucket);
        try (Stream<Path> files = Files.walk(root)) {
            return files.filter(Files::isRegularFile)
                    .map(file -> root.relativize(file.getParent()) + ":" + Cases.read(file))
                    .toList();
        } catch (IOException | UncheckedIOException changing) {
            return List.of();
        }
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
