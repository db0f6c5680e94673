package dev.weir.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.engine.event.Json;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A producer, a consumer or a reader of a local stream. */
public final class StreamClient implements WebSocket.Listener, AutoCloseable {
    public static final String STREAMS = "/_api/streams";

    private static final HttpClient CLIENT = HttpClient.newHttpClient();

    private final Queue<Map<?, ?>> frames = new ConcurrentLinkedQueue<>();
    private final StringBuilder partial = new StringBuilder();
    private final CompletableFuture<String> ending = new CompletableFuture<>();
    private final WebSocket socket;

    /** The target is the stream, with any subscription and query. Headers are names and values in turn. */
    StreamClient(Packaged weir, String role, String target, String... headers) {
        String url = weir.request("/_ws/ws/v2/" + role + "/persistent/weir/c8local._system/" + target)
                .build()
                .uri()
                .toString();
        WebSocket.Builder builder = CLIENT.newWebSocketBuilder();
        for (int i = 0; i < headers.length; i += 2) {
            builder.header(headers[i], headers[i + 1]);
        }
        socket = builder.buildAsync(URI.create(url.replaceFirst("^http", "ws")), this)
                .join();
    }

    public static StreamClient open(Packaged weir, String role, String target) {
        return new StreamClient(weir, role, target, "Authorization", "apikey " + Packaged.KEY);
    }

    /** The status and the body with which a connection is refused. */
    static String refusal(Supplier<StreamClient> opening) {
        try {
            opening.get().close();
            return "accepted";
        } catch (CompletionException refused) {
            var response = ((WebSocketHandshakeException) requireNonNull(refused.getCause())).getResponse();
            return response.statusCode() + " " + response.body();
        }
    }

    /** Creates a local stream, and gives its full name. */
    public static String createStream(Packaged weir, String name) {
        Packaged.Reply reply = weir.admin("POST", STREAMS + "/" + name + "?global=false", "");
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
        return (String) requireNonNull(reply.get("result['stream-id']"));
    }

    public static void publish(Packaged weir, String stream, String... messages) {
        for (String message : messages) {
            Packaged.Reply reply = weir.admin("POST", STREAMS + "/" + stream + "/publish", message);
            assertThat(reply.status()).as(reply.body()).isEqualTo(200);
        }
    }

    public static String payload(Map<?, ?> frame) {
        return new String(Base64.getDecoder().decode((String) frame.get("payload")), UTF_8);
    }

    public void send(Map<String, ?> frame) {
        send(Json.text(frame));
    }

    void send(String frame) {
        socket.sendText(frame, true).join();
    }

    public void produce(String payload) {
        send(Map.of("payload", Base64.getEncoder().encodeToString(payload.getBytes(UTF_8))));
    }

    public void acknowledge(Map<?, ?> frame) {
        send(Map.of("messageId", requireNonNull(frame.get("messageId"))));
    }

    /** Waits for the next frames. */
    public List<Map<?, ?>> take(int count) {
        await().atMost(Duration.ofSeconds(20))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .untilAsserted(() -> assertThat(frames.size()).as("frames").isGreaterThanOrEqualTo(count));
        return Stream.<Map<?, ?>>generate(frames::remove).limit(count).toList();
    }

    public Map<?, ?> next() {
        return take(1).get(0);
    }

    public List<String> payloads(int count) {
        return take(count).stream().map(StreamClient::payload).toList();
    }

    /** How many frames have come and not been taken. */
    int waiting() {
        return frames.size();
    }

    /** Waits for the connection to end, and gives the status and the reason. */
    String awaitEnd() {
        return ending.orTimeout(20, TimeUnit.SECONDS).join();
    }

    /** Breaks the connection with no word. */
    void cut() {
        socket.abort();
        ending.complete("cut");
    }

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
        partial.append(text);
        if (last) {
            frames.add((Map<?, ?>) requireNonNull(Json.parse(partial.toString())));
            partial.setLength(0);
        }
        from.request(1);
        return null;
    }

    @Override
    public @Nullable CompletionStage<?> onClose(WebSocket from, int status, String reason) {
        ending.complete(status + " " + reason);
        return null;
    }

    @Override
    public void onError(WebSocket from, Throwable failure) {
        ending.complete("broken");
    }

    @Override
    public void close() {
        if (!ending.isDone()) {
            var unused = socket.sendClose(WebSocket.NORMAL_CLOSURE, "");
            awaitEnd();
        }
    }
}
