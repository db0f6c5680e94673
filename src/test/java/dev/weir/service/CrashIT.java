package dev.weir.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.testing.Scratch;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The main promise: what was acknowledged takes effect exactly once, whatever is killed. */
@Tag("long")
class CrashIT {
    private static final int KILLS = 12;
    private static final int SENDERS = 8;
    private static final String WORKER = """
            CREATE SOURCE Events WITH (type='http') (id long);
            CREATE SINK Forwarded WITH (type='http', publisher.url='${receiver}', max.pool.active.connections='8', map.payload='{{id}}') (id long);
            CREATE TABLE Seen (id long, times long);
            CREATE TABLE Sliding (events long, ids long, total long);
            CREATE TABLE Batches (events long, total long);

            INSERT INTO Forwarded FROM Events;

            UPDATE OR INSERT INTO Seen SET Seen.times = Seen.times + 1 ON Seen.id == id
            SELECT id, 1 AS times FROM Events;

            UPDATE OR INSERT INTO Sliding ON true
            SELECT count() AS events, distinctCount(id) AS ids, sum(id) AS total FROM Events WINDOW SLIDING_TIME(1 hour);

            INSERT INTO Batches
            SELECT count() AS events, sum(id) AS total FROM Events WINDOW TUMBLING_TIME(300 millisec);
            """;

    private final AtomicLong lastId = new AtomicLong();
    private final Set<Long> acknowledged = ConcurrentHashMap.newKeySet();
    private final Random random = new Random(2);

    @Test
    void everyAcknowledgedEventCountsOnceAndIsDelivered() throws IOException {
        Path data = Scratch.folder();
        try (Receiver receiver = new Receiver()) {
            Supplier<Packaged> start =
                    () -> Packaged.serve(Map.of("WEIR_VAR_receiver", receiver.url()), "--data", data.toString());
            for (int kill = 0; kill < KILLS; kill++) {
                Packaged weir = start.get();
                if (kill == 0) {
                    weir.deploy("crash", WORKER);
                }
                loadAndKill(weir, data, kill);
            }
            try (Packaged weir = start.get()) {
                check(weir, receiver);
            }
        }
    }

    private void loadAndKill(Packaged weir, Path data, int kill) {
        AtomicBoolean sending = new AtomicBoolean(true);
        ExecutorService threads = Executors.newFixedThreadPool(SENDERS);
        List<CompletableFuture<Void>> senders = Stream.generate(
                        () -> CompletableFuture.runAsync(() -> send(weir, sending), threads))
                .limit(SENDERS)
                .toList();
        try {
            awaitMoreAcknowledged();
            if (kill % 4 == 2) {
                // PostgreSQL alone, which Weir starts again.
                Packaged.killPostgres(data);
                awaitMoreAcknowledged();
            } else if (kill % 2 == 1) {
                Packaged.killPostgres(data);
            }
            weir.kill();
        } finally {
            sending.set(false);
            senders.forEach(CompletableFuture::join);
            threads.shutdown();
        }
    }

    private void awaitMoreAcknowledged() {
        int goal = acknowledged.size() + 600 + random.nextInt(900);
        await().pollInterval(Duration.ofMillis(5)).until(() -> acknowledged.size() >= goal);
    }

    /** No request is repeated, so an event that counts twice is Weir's doing. */
    private void send(Packaged weir, AtomicBoolean sending) {
        while (sending.get()) {
            long first = lastId.addAndGet(2) - 1;
            try {
                if (weir.post("/crash/Events", "[{\"id\":" + first + "},{\"id\":" + (first + 1) + "}]")
                                .status()
                        == 202) {
                    acknowledged.addAll(List.of(first, first + 1));
                }
            } catch (CompletionException cutOff) {
                // It may or may not have been committed. The check allows either, but not half.
            }
        }
    }

    private void check(Packaged weir, Receiver receiver) {
        weir.feed("crash", "Events", "[]");
        assertThat(weir.query("crash", "SELECT id FROM Seen ON times != 1")).isEqualTo("[]");
        List<Long> seen = ((List<?>) weir.ask("crash", "SELECT id FROM Seen").get("records[*][0]"))
                .stream().map(id -> ((Number) id).longValue()).toList();
        Set<Long> ids = new HashSet<>(seen);
        assertThat(ids)
                .hasSameSizeAs(seen)
                .allMatch(id -> id <= lastId.get() && ids.contains(id % 2 == 0 ? id - 1 : id + 1));
        assertThat(acknowledged).allMatch(ids::contains);

        long total = seen.stream().mapToLong(Long::longValue).sum();
        assertThat(weir.query("crash", "FROM Sliding"))
                .isEqualTo("[[" + ids.size() + "," + ids.size() + "," + total + "]]");
        await().untilAsserted(() -> assertThat(
                        weir.query("crash", "SELECT sum(events) AS events, sum(total) AS total FROM Batches"))
                .isEqualTo("[[" + ids.size() + "," + total + "]]"));

        await().until(() -> receiver.accepted().stream()
                .map(Long::valueOf)
                .collect(Collectors.toSet())
                .equals(ids));
        assertThat(receiver.requests.stream()
                        .map(request -> request.body() + request.key())
                        .distinct()
                        .count())
                .isEqualTo(ids.size());
        assertThat(receiver.requests.stream()
                        .map(Receiver.Request::key)
                        .distinct()
                        .count())
                .isEqualTo(ids.size());
        assertThat(weir.deadLetters("crash", "cause")).isEmpty();
        System.out.printf(
                "%d kills: %d events acknowledged, %d committed, %d deliveries%n",
                KILLS, acknowledged.size(), ids.size(), receiver.requests.size());
    }
}
