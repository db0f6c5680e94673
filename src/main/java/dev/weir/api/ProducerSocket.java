package dev.weir.api;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Json;
import dev.weir.runtime.StreamDesk;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.ServerWebSocket;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A producer's connection. Each frame is answered, in order, once its message is committed or refused. It runs on its event loop. */
final class ProducerSocket {
    /** It reads no further while the frames that are not yet answered take this much. */
    private static final long MOST_PENDING_BYTES = 1024 * 1024;

    /** What a frame takes in memory besides its text. */
    private static final int OVERHEAD = 1024;

    private final ServerWebSocket socket;
    private final StreamDesk desk;
    private final String stream;
    private final String name;
    private final Context context = requireNonNull(Vertx.currentContext());
    private Future<Void> answered = Future.succeededFuture();
    private long pendingBytes;

    ProducerSocket(ServerWebSocket socket, StreamDesk desk, String stream, String name) {
        this.socket = socket;
        this.desk = desk;
        this.stream = stream;
        this.name = name;
    }

    void receive(String frame) {
        long cost = (long) frame.length() + OVERHEAD;
        pendingBytes += cost;
        if (pendingBytes > MOST_PENDING_BYTES) {
            socket.pause();
        }
        Future<String> answer = Future.fromCompletionStage(answer(frame).subscribeAsCompletionStage(), context);
        answered = answered.transform(unused -> answer)
                .compose(socket::writeTextMessage)
                .onComplete(unused -> {
                    pendingBytes -= cost;
                    if (pendingBytes <= MOST_PENDING_BYTES) {
                        socket.resume();
                    }
                });
    }

    private Uni<String> answer(String text) {
        Map<String, Object> answer = new LinkedHashMap<>();
        return Uni.createFrom()
                .item(() -> StreamFrames.parse(text))
                .chain(frame -> {
                    Optional.ofNullable(frame.get("context")).ifPresent(given -> answer.put("context", given));
                    if (frame.get("replicationClusters") instanceof List<?> clusters && !clusters.isEmpty()) {
                        answer.put("warnings", List.of("'replicationClusters' has no effect: Weir is one region"));
                    }
                    return desk.publish(stream, StreamFrames.message(frame, name));
                })
                .<Map<String, Object>>map(
                        number -> Map.of("result", "ok", "messageId", StreamFrames.id(number), "sequenceId", number))
                .onFailure()
                .recoverWithItem(failure -> {
                    ApiException refusal = ApiException.of(failure);
                    return Map.of(
                            "result",
                            "send-error:" + refusal.status(),
                            "errorMsg",
                            String.valueOf(refusal.getMessage()));
                })
                .map(outcome -> {
                    answer.putAll(outcome);
                    return Json.text(answer);
                });
    }
}
