package dev.weir.connector.socket;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.connector.sink.Sink;
import dev.weir.connector.source.Source;
import dev.weir.format.MessageWriter;
import dev.weir.runtime.definition.Worker;
import dev.weir.streamql.check.Variables;
import dev.weir.streamql.diagnostic.SourceText;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import dev.weir.testing.Run;
import dev.weir.testing.Scratch;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Sources and sinks on loopback with no database, for the length of one test. */
public final class Patchboard implements AfterEachCallback {
    public static final String SECRET = "s3cret";

    /** A source that is listening, and all that it has asked to have committed. */
    public static final class Tap implements Source.Receiver {
        public final List<Source.Received> messages = new CopyOnWriteArrayList<>();
        public final Map<String, String> bookmarks = new ConcurrentHashMap<>();
        public final AtomicInteger commits = new AtomicInteger();
        private final Vertx vertx;
        private final Source source;
        private volatile CompletableFuture<Void> gate = CompletableFuture.completedFuture(null);
        private volatile CompletableFuture<Void> connected = new CompletableFuture<>();
        private CompletableFuture<Void> listening = new CompletableFuture<>();

        private Tap(Vertx vertx, Source source) {
            this.vertx = vertx;
            this.source = source;
        }

        /** Starts a connection, as the runtime does after each end. */
        public Tap listen() {
            connected = new CompletableFuture<>();
            listening = source.listen(vertx, this).subscribeAsCompletionStage();
            return this;
        }

        public Tap awaitConnected() {
            result(CompletableFuture.anyOf(connected, listening));
            return this;
        }

        /** The cause that the worker's status would show, or nothing if it ended in good order. */
        public String awaitEnd() {
            return result(listening.handle((unused, failure) -> failure == null ? "" : failure.getMessage()));
        }

        public void stop() {
            listening.cancel(true);
        }

        /** Commits wait until what it gives is completed. */
        public CompletableFuture<Void> stall() {
            gate = new CompletableFuture<>();
            return gate;
        }

        public List<String> bodies() {
            return messages.stream()
                    .map(message -> new String(message.body(), UTF_8))
                    .toList();
        }

        public void awaitBodies(String... expected) {
            soon().untilAsserted(() -> assertThat(bodies()).containsExactly(expected));
        }

        @Override
        public Map<String, String> bookmarks() {
            return Map.copyOf(bookmarks);
        }

        @Override
        public void connected() {
            connected.complete(null);
        }

        @Override
        public Uni<Void> commit(List<Source.Received> received, Map<String, String> marks) {
            commits.incrementAndGet();
            bookmarks.putAll(marks);
            messages.addAll(received);
            return Uni.createFrom().completionStage(gate.copy());
        }
    }

    /** An open sink. */
    public record Spout(Sink.Publisher publisher) {
        public CompletableFuture<?> start(Object... values) {
            return publisher
                    .publish(new Sink.Delivery(
                            values,
                            UUID.randomUUID(),
                            Run.START,
                            answers -> Uni.createFrom().voidItem()))
                    .subscribeAsCompletionStage();
        }

        public void send(Object... values) {
            result(start(values));
        }

        public Throwable failure(Object... values) {
            return result(start(values).handle((answers, failure) -> Optional.ofNullable(failure)))
                    .orElseThrow(() -> new AssertionError("the delivery succeeded"));
        }

        public Spout standBy() {
            result(publisher.standBy().orElseThrow().subscribeAsCompletionStage());
            return this;
        }
    }

    /** A plain socket of the JDK's. */
    public record Peer(Socket socket, BufferedReader lines) implements AutoCloseable {
        public static Peer of(Socket socket) throws IOException {
            socket.setSoTimeout(30_000);
            return new Peer(socket, new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)));
        }

        public static Peer connect(int port) throws IOException {
            return of(new Socket(InetAddress.getLoopbackAddress(), port));
        }

        public Peer say(String text) throws IOException {
            socket.getOutputStream().write(text.getBytes(UTF_8));
            return this;
        }

        public String hear() throws IOException {
            return lines.readLine();
        }

        @Override
        public void close() throws IOException {
            socket.close();
        }
    }

    /** A key and its certificate for localhost, which is its own authority. */
    public static final class Keys {
        public static final Path STORE = make("dns:localhost");
        public static final String SERVING = ", keystore.path='" + STORE + "', keystore.password='${secret}'";
        public static final String TRUSTING = ", truststore.path='" + STORE + "', truststore.password='${secret}'";

        private Keys() {}

        static Path make(String subject) {
            Path folder = Scratch.folder();
            Scratch.shell(
                    folder,
                    "'" + Path.of(System.getProperty("java.home"), "bin", "keytool")
                            + "' -J-XX:TieredStopAtLevel=1 -genkeypair -keyalg EC -dname CN=weir -ext san=" + subject
                            + " -keystore key.p12 -storepass " + SECRET);
            return folder.resolve("key.p12");
        }
    }

    public final Vertx vertx = Vertx.vertx();
    /** The service's settings. */
    public final Map<String, String> environment = new HashMap<>(Map.of("WEIR_VAR_secret", SECRET));

    public Tap source(BiFunction<Source.Setting, Map<String, String>, Source> make, String options) {
        WorkerPlan plan = plan("CREATE SOURCE S WITH (" + options + ") (v string)");
        StreamPlan stream = plan.stream("S").orElseThrow();
        Source.Setting setting =
                new Source.Setting("test", plan, stream, stream.sources().get(0).options(), warning -> {});
        return new Tap(vertx, make.apply(setting, environment)).listen();
    }

    /** A sink whose message is the text of v. */
    public Spout sink(BiFunction<Sink.Setting, Map<String, String>, Sink> make, String options) {
        return sink(make, options, false);
    }

    public Spout sink(BiFunction<Sink.Setting, Map<String, String>, Sink> make, String options, boolean isBinary) {
        WorkerPlan plan = plan("CREATE SINK S WITH (" + options + ") (v string, w string)");
        StreamPlan stream = plan.stream("S").orElseThrow();
        MessageWriter writer = new MessageWriter() {
            @Override
            public String contentType() {
                return "text/plain";
            }

            @Override
            public String write(Object[] values) {
                return (String) values[0];
            }

            @Override
            public boolean isBinary() {
                return isBinary;
            }
        };
        Sink.Setting setting =
                new Sink.Setting("test", plan, stream, stream.sinks().get(0).options(), writer, warning -> {});
        return new Spout(make.apply(setting, environment).open(vertx));
    }

    private WorkerPlan plan(String worker) {
        return Worker.compile(new SourceText("test.sql", worker), "test", Variables.from(environment))
                .plan();
    }

    public static ServerSocket server() throws IOException {
        ServerSocket server = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
        server.setSoTimeout(30_000);
        return server;
    }

    public static int freePort() {
        try (ServerSocket server = server()) {
            return server.getLocalPort();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public static ConditionFactory soon() {
        return await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofSeconds(30));
    }

    /** Holds that something stays so for long enough that it would have changed. */
    public static void stays(ThrowingRunnable assertion) {
        soon().during(Duration.ofMillis(100)).untilAsserted(assertion);
    }

    public static <T> T result(CompletableFuture<T> future) {
        return future.copy().orTimeout(30, TimeUnit.SECONDS).join();
    }

    public static <T> T result(Future<T> future) {
        return result(future.toCompletionStage().toCompletableFuture());
    }

    @Override
    public void afterEach(ExtensionContext context) {
        result(vertx.close());
    }
}
