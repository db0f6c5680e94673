package dev.weir.connector.kafka;

import static java.util.Objects.requireNonNullElse;

import dev.weir.connector.sink.DeliveryException;
import dev.weir.connector.sink.HeldBackException;
import dev.weir.engine.event.EventException;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.smallrye.reactive.messaging.kafka.impl.ReactiveKafkaProducer;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.PartitionInfo;
import org.jspecify.annotations.Nullable;

/**
 * One producer, until its first failure. That ends it, and holds back all that came after, so that no message can
 * pass one that is to be tried again.
 */
final class Production {
    private static final Duration CLOSE = Duration.ofSeconds(2);
    private static final int MOST_KNOWN_TOPICS = 1000;
    /** The courier rests at least so long after a failure, so whatever comes sooner is of the round that failed. */
    private static final Duration REST = Duration.ofMillis(200);

    private record Line(ReactiveKafkaProducer<byte[], byte[]> client, Cluster.Contact contact) {}

    private final boolean hasFixedTopic;
    private final AtomicReference<@Nullable Instant> failedAt = new AtomicReference<>();
    /** How many partitions each topic has. It is for the sending thread. */
    private final Map<String, Integer> known = new HashMap<>();
    /** It completes when all records so far have been queued. */
    private CompletableFuture<Line> line;

    Production(Cluster cluster, boolean hasFixedTopic) {
        this.hasFixedTopic = hasFixedTopic;
        this.line = CompletableFuture.supplyAsync(() -> open(cluster.reach()), Infrastructure.getDefaultWorkerPool());
    }

    @SuppressWarnings("NullAway") // It has no interceptor and no handlers.
    private static Line open(Cluster.Contact contact) {
        return new Line(
                new ReactiveKafkaProducer<>(
                        contact.clientSettings(),
                        "weir",
                        (int) CLOSE.toMillis(),
                        false,
                        null,
                        null,
                        null,
                        (producer, settings) -> {}),
                contact);
    }

    /** Whether it is time for a new one. */
    boolean isSpent() {
        Instant failure = failedAt.get();
        return failure != null && failure.plus(REST.dividedBy(2)).isBefore(Instant.now());
    }

    /** Records are sent in the order of the calls. It fails as {@link Sink.Publisher#publish} does. */
    synchronized CompletableFuture<Void> send(ProducerRecord<byte[], byte[]> record) {
        CompletableFuture<Void> sent = new CompletableFuture<>();
        line = line.whenComplete((open, failure) -> {
            if (failure == null) {
                queue(open, record).subscribe().with(sent::complete, sent::completeExceptionally);
            } else {
                sent.completeExceptionally(explain(failure));
            }
        });
        return sent;
    }

    /** A record that fails its check lets those before it arrive. One that fails later takes all that are under way along. */
    private Uni<Void> queue(Line open, ProducerRecord<byte[], byte[]> record) {
        return open.client()
                .runOnSendingThread((Producer<byte[], byte[]> producer) -> check(producer, open.contact(), record))
                .onFailure()
                .transform(this::explain)
                .chain(() -> open.client()
                        .send(record)
                        .onFailure()
                        .transform(this::explain)
                        .onFailure(failure -> !(failure instanceof EventException))
                        .invoke(() -> open.client().unwrap().close(Duration.ZERO)))
                .replaceWithVoid();
    }

    private void check(
            Producer<byte[], byte[]> producer, Cluster.Contact contact, ProducerRecord<byte[], byte[]> record) {
        if (failedAt.get() != null) {
            throw new HeldBackException();
        }
        int wanted = requireNonNullElse(record.partition(), 0);
        if (known.getOrDefault(record.topic(), 0) > wanted) {
            return;
        }
        List<PartitionInfo> partitions = producer.partitionsFor(record.topic());
        contact.vet(partitions);
        if (known.size() == MOST_KNOWN_TOPICS) {
            known.clear();
        }
        known.put(record.topic(), partitions.size());
        if (wanted >= partitions.size()) {
            throw new EventException("the topic has no partition " + wanted);
        }
    }

    /** Only the first failure is reported, unless a message is at fault. */
    private RuntimeException explain(Throwable failure) {
        KafkaCauses.Cause cause = KafkaCauses.of(failure);
        if (cause.reach() == KafkaCauses.Reach.MESSAGE) {
            return new EventException(cause.words());
        }
        if (!failedAt.compareAndSet(null, Instant.now())) {
            return new HeldBackException();
        }

        close();
        return new DeliveryException(cause.words(), cause.reach() == KafkaCauses.Reach.TOPIC && !hasFixedTopic, REST);
    }

    /** SmallRye would give up, and keep its thread, if the producer took long to close. So that is done first. */
    synchronized void close() {
        var unused = line.thenAccept(open -> open.client()
                .runOnSendingThread((Producer<byte[], byte[]> producer) -> producer.close(CLOSE))
                .emitOn(Infrastructure.getDefaultWorkerPool())
                .eventually(open.client()::close)
                .subscribe()
                .with(closed -> {}, closedBefore -> {}));
    }
}
