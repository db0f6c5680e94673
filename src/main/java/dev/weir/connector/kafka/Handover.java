package dev.weir.connector.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.weir.connector.source.Source;
import dev.weir.format.Message;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;

/** Hands the records of one assignment to their receivers, and keeps track of the commits. It is for one thread. */
final class Handover {
    /** A commit is one entry of an inbox, which an epoch takes whole. */
    private static final int BATCH_BYTES = 512 * 1024;

    private static final class Batch {
        final List<Source.Received> messages = new ArrayList<>();
        final Map<TopicPartition, Long> offsets = new HashMap<>();
        long bytes;
    }

    private record Commit(CompletableFuture<Void> done, Map<TopicPartition, Long> offsets) {}

    private final Subscription subscription;
    private final Map<TopicPartition, Source.Receiver> receivers;
    private final Map<Source.Receiver, Batch> batches = new HashMap<>();
    private final List<Commit> underWay = new ArrayList<>();
    private final List<CompletableFuture<Void>> started = new ArrayList<>();
    private final Map<TopicPartition, Long> committed = new HashMap<>();

    Handover(Subscription subscription, Map<TopicPartition, Source.Receiver> receivers) {
        this.subscription = subscription;
        this.receivers = receivers;
    }

    /** @param next the offset after these records, and after any marks of transactions that follow them */
    void add(TopicPartition partition, List<ConsumerRecord<byte[], byte[]>> records, long next) {
        Source.Receiver receiver = requireNonNull(receivers.get(partition));
        long least = subscription.least(partition.topic());
        for (ConsumerRecord<byte[], byte[]> record : records) {
            if (record.offset() >= least) {
                Batch batch = batch(receiver);
                Source.Received message = message(record);
                batch.messages.add(message);
                batch.offsets.put(partition, record.offset() + 1);
                batch.bytes += message.body().length;
                if (batch.bytes >= BATCH_BYTES) {
                    commit(receiver, batch);
                    batches.remove(receiver);
                }
            }
        }
        batch(receiver).offsets.put(partition, next);
    }

    private Batch batch(Source.Receiver receiver) {
        return batches.computeIfAbsent(receiver, unused -> new Batch());
    }

    /** No header can pass for the key or the partition. A tombstone has an empty body. */
    private static Source.Received message(ConsumerRecord<byte[], byte[]> record) {
        Map<String, String> properties = new HashMap<>();
        for (Header header : record.headers()) {
            if (header.value() != null) {
                properties.put(
                        header.key().equalsIgnoreCase(Message.CONTENT_TYPE) ? Message.CONTENT_TYPE : header.key(),
                        text(header.value()));
            }
        }
        properties.compute("key", (name, forged) -> record.key() == null ? null : text(record.key()));
        properties.put("topic", record.topic());
        properties.put("partition", Integer.toString(record.partition()));
        properties.put("offset", Long.toString(record.offset()));
        properties.put("timestamp", Long.toString(record.timestamp()));
        return new Source.Received(requireNonNullElse(record.value(), new byte[0]), properties);
    }

    /** What is not UTF-8 comes as Base64, so that different keys stay different. */
    private static String text(byte[] bytes) {
        String text = new String(bytes, UTF_8);
        return Arrays.equals(text.getBytes(UTF_8), bytes)
                ? text
                : Base64.getEncoder().encodeToString(bytes);
    }

    /** Commits all that has been added. What it gives completes when the commits since the last call have ended. */
    CompletableFuture<Void> flush() {
        batches.forEach(this::commit);
        batches.clear();
        CompletableFuture<Void> ended = CompletableFuture.allOf(started.toArray(CompletableFuture[]::new));
        started.clear();
        return ended;
    }

    private void commit(Source.Receiver receiver, Batch batch) {
        Map<String, String> bookmarks = new HashMap<>();
        batch.offsets.forEach(
                (partition, offset) -> bookmarks.put(subscription.bookmark(partition), offset.toString()));
        CompletableFuture<Void> done =
                receiver.commit(batch.messages, bookmarks).subscribeAsCompletionStage();
        underWay.add(new Commit(done, batch.offsets));
        started.add(done);
    }

    /** Gives the partitions whose commits have yet to end. Throws {@link CompletionException} if one has failed. */
    Set<TopicPartition> settle() {
        Set<TopicPartition> waiting = new HashSet<>();
        for (Iterator<Commit> commits = underWay.iterator(); commits.hasNext(); ) {
            Commit commit = commits.next();
            if (commit.done().isDone()
                    && Collections.disjoint(waiting, commit.offsets().keySet())) {
                commit.done().join();
                committed.putAll(commit.offsets());
                commits.remove();
            } else {
                waiting.addAll(commit.offsets().keySet());
            }
        }
        return waiting;
    }

    /** The offsets that the database is known to have. */
    Map<TopicPartition, Long> committed() {
        return Map.copyOf(committed);
    }
}
