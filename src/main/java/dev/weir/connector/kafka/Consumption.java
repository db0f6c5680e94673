package dev.weir.connector.kafka;

import static java.util.Objects.requireNonNull;

import dev.weir.connector.source.GroupSource.Member;
import dev.weir.connector.source.GroupSource.Portion;
import dev.weir.connector.source.Source;
import dev.weir.connector.source.SourceException;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.smallrye.reactive.messaging.kafka.impl.ReactiveKafkaConsumer;
import io.smallrye.reactive.messaging.kafka.impl.RuntimeKafkaSourceConfiguration;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;

/**
 * One consumer, from its start to its end, on its polling thread. It polls by itself, since SmallRye's stream reads
 * ahead of a rebalance and can pause only all partitions at once.
 */
final class Consumption implements ConsumerRebalanceListener {
    private static final Logger LOG = Logger.getLogger(Consumption.class);
    private static final Duration POLL = Duration.ofMillis(250);
    private static final Duration CLOSE = Duration.ofSeconds(2);
    private static final Duration GROUP_COMMITS = Duration.ofSeconds(1);

    /** A topic that is made when it is first asked for takes a moment. */
    private static final int TOPIC_TRIES = 8;

    private final Consumer<byte[], byte[]> consumer;
    private final Cluster.Contact contact;
    private final Subscription subscription;
    private final Member member;
    private final CompletableFuture<Void> ended;
    private Handover handover;
    private Map<TopicPartition, Long> told = Map.of();
    private Instant lastTold = Instant.EPOCH;

    private Consumption(
            Consumer<byte[], byte[]> consumer,
            Cluster.Contact contact,
            Subscription subscription,
            Member member,
            CompletableFuture<Void> ended) {
        this.consumer = consumer;
        this.contact = contact;
        this.subscription = subscription;
        this.member = member;
        this.ended = ended;
        this.handover = new Handover(subscription, Map.of());
    }

    /** What it gives fails as {@link Source#listen} does. Cancelling that ends the consumer. */
    static CompletableFuture<Void> start(Vertx vertx, Cluster cluster, Subscription subscription, Member member) {
        CompletableFuture<Void> ended = new CompletableFuture<>();
        Uni.createFrom()
                .item(cluster::reach)
                .runSubscriptionOn(Infrastructure.getDefaultWorkerPool())
                .chain(contact -> {
                    ReactiveKafkaConsumer<byte[], byte[]> client = open(vertx, contact, subscription);
                    return client.runOnPollingThread((Consumer<byte[], byte[]> consumer) -> new Consumption(
                                            consumer, contact, subscription, member, ended)
                                    .run(new Pulse(cluster, consumer)))
                            .emitOn(Infrastructure.getDefaultWorkerPool())
                            .eventually(client::close);
                })
                .subscribe()
                .with(ended::complete, failure -> ended.completeExceptionally(explain(failure)));
        return ended;
    }

    @SuppressWarnings("NullAway") // Bytes need no handlers for failures to read them.
    private static ReactiveKafkaConsumer<byte[], byte[]> open(
            Vertx vertx, Cluster.Contact contact, Subscription subscription) {
        Map<String, Object> settings = contact.clientSettings();
        settings.put(ConsumerConfig.GROUP_ID_CONFIG, subscription.group());
        return new ReactiveKafkaConsumer<>(
                settings,
                null,
                null,
                new RuntimeKafkaSourceConfiguration("weir", false, 1, 0, false, 0, 1, (int) CLOSE.toMillis()),
                true,
                (int) POLL.toMillis(),
                true,
                false,
                consumer -> {},
                (failure, isFatal) -> {},
                vertx.getOrCreateContext());
    }

    /** What the runtime failed with comes as the cause of a {@link CompletionException}, and goes back as it was. */
    private static Throwable explain(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .filter(CompletionException.class::isInstance)
                .findFirst()
                .map(Throwable::getCause)
                .orElseGet(() -> new SourceException(KafkaCauses.of(failure).words()));
    }

    private void run(Pulse pulse) {
        var unused = ended.whenComplete((nothing, failure) -> consumer.wakeup());
        try {
            subscribe();
            while (!ended.isDone()) {
                step();
                pulse.check();
            }
        } finally {
            try {
                tellGroup();
            } finally {
                consumer.close(CloseOptions.timeout(CLOSE));
            }
        }
    }

    private void subscribe() {
        List<TopicPartition> chosen = new ArrayList<>();
        for (String topic : subscription.topics()) {
            int count = partitions(topic);
            for (int partition : subscription.partitions()) {
                if (partition >= count) {
                    throw new BrokerException(subscription.quote(topic) + " has no partition " + partition);
                }
                chosen.add(new TopicPartition(topic, partition));
            }
        }
        if (chosen.isEmpty()) {
            consumer.subscribe(subscription.topics(), this);
        } else {
            consumer.assign(chosen);
            onPartitionsAssigned(chosen);
        }
    }

    private int partitions(String topic) {
        for (int tries = 0; tries < TOPIC_TRIES; tries++) {
            List<PartitionInfo> partitions = consumer.partitionsFor(topic);
            if (!partitions.isEmpty()) {
                contact.vet(partitions);
                return partitions.size();
            }
            await(new CompletableFuture<>().completeOnTimeout(null, POLL.toMillis(), TimeUnit.MILLISECONDS));
        }
        throw new BrokerException(subscription.quote(topic) + " does not exist");
    }

    /** A partition whose commit is slow is paused. The others go on, and so does the membership of the group. */
    private void step() {
        ConsumerRecords<byte[], byte[]> records = poll();
        records.nextOffsets()
                .forEach((partition, next) -> handover.add(partition, records.records(partition), next.offset()));
        await(handover.flush().completeOnTimeout(null, POLL.toMillis(), TimeUnit.MILLISECONDS));
        Set<TopicPartition> waiting = handover.settle();
        consumer.resume(consumer.paused());
        consumer.pause(waiting);
        if (lastTold.plus(GROUP_COMMITS).isBefore(Instant.now())) {
            lastTold = Instant.now();
            tellGroup();
        }
    }

    private ConsumerRecords<byte[], byte[]> poll() {
        try {
            return consumer.poll(POLL);
        } catch (OffsetOutOfRangeException gone) {
            Map<TopicPartition, OffsetAndMetadata> diverged =
                    gone instanceof LogTruncationException cut ? cut.divergentOffsets() : Map.of();
            consumer.beginningOffsets(gone.partitions()).forEach((partition, first) -> {
                long next = diverged.containsKey(partition)
                        ? diverged.get(partition).offset()
                        : first;
                LOG.warnf(
                        "%s goes on from offset %d, since partition %d of %s no longer has offset %d",
                        subscription.label(),
                        next,
                        partition.partition(),
                        subscription.quote(partition.topic()),
                        gone.offsetOutOfRangePartitions().get(partition));
                moveTo(partition, next);
            });
            return ConsumerRecords.empty();
        }
    }

    /** Nothing rests on these offsets, so a commit that fails is only made again. */
    private void tellGroup() {
        Map<TopicPartition, Long> committed = handover.committed();
        if (subscription.commits() && !committed.equals(told)) {
            Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
            committed.forEach(
                    (partition, offset) -> offsets.put(partition, new OffsetAndMetadata(offset, subscription.label())));
            consumer.commitAsync(offsets, (unused, failure) -> told = failure == null ? committed : told);
        }
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
        tellGroup();
        handover = new Handover(subscription, Map.of());
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
        handover = new Handover(subscription, Map.of());
        await(member.take(List.of()).subscribeAsCompletionStage());
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
        List<TopicPartition> partitions = List.copyOf(assigned);
        List<Portion> portions = partitions.stream()
                .map(partition -> new Portion(
                        subscription.bookmark(partition), partition.partition(), partitions(partition.topic())))
                .toList();
        List<Source.Receiver> taken = await(member.take(portions).subscribeAsCompletionStage());
        Map<TopicPartition, Source.Receiver> receivers = new HashMap<>();
        IntStream.range(0, taken.size()).forEach(i -> receivers.put(partitions.get(i), taken.get(i)));
        handover = new Handover(subscription, receivers);
        Map<TopicPartition, OffsetAndMetadata> ofGroup = consumer.committed(receivers.keySet());
        Map<TopicPartition, Long> firsts = consumer.beginningOffsets(partitions);
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        receivers.forEach((partition, receiver) -> moveTo(
                partition,
                subscription.start(
                        partition,
                        receiver.bookmarks().get(subscription.bookmark(partition)),
                        ofGroup.get(partition),
                        new Subscription.Extent(
                                requireNonNull(firsts.get(partition)), requireNonNull(ends.get(partition))))));
        member.connected();
    }

    /** The place is committed even if no message comes, or a source that starts at the end would do so again. */
    private void moveTo(TopicPartition partition, long offset) {
        consumer.seek(partition, offset);
        handover.add(partition, List.of(), offset);
    }

    private <T> T await(CompletableFuture<T> result) {
        CompletableFuture.anyOf(result, ended).join();
        if (ended.isDone()) {
            throw new CancellationException();
        }
        return result.join();
    }
}
