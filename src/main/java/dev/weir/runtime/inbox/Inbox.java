package dev.weir.runtime.inbox;

import dev.weir.connector.webhook.Unpacker;
import dev.weir.engine.state.Encoder;
import dev.weir.runtime.loop.OverloadException;
import dev.weir.store.Transaction;
import dev.weir.store.log.Logs;
import dev.weir.store.log.SeenKeys;
import dev.weir.streamql.plan.Sha256;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.UniEmitter;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;

/**
 * This instance's end of a worker's inbox. Whatever arrives while one commit is under way goes into the
 * next, so many requests share one flush to disk. It is safe for many threads.
 */
public final class Inbox {
    private static final int GROUP_BYTES = 512 * 1024;
    private static final long BACKLOG_BYTES = 1024L * 1024 * 1024;
    private static final Duration COMMIT_PATIENCE = Duration.ofSeconds(10);

    private static final Duration TAKEN_AS_FULL = Duration.ofMillis(100);

    /** What became of a message: how many of its events were new, how many were not, and where they stand in the log. */
    public record Receipt(int events, int duplicates, long position) {}

    /** Events that are dropped together if their key has been seen. */
    private record Part(Arrival arrival, Optional<UUID> key) {}

    private record Waiting(List<Part> parts, long bytes, long period, UniEmitter<? super Receipt> sender) {}

    private final Pool pool;
    private final long log;
    private final Logs.Limit limit;
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private final InboxReader reader;
    private boolean committing;
    private volatile long fullUntil = System.nanoTime();

    public Inbox(Pool pool, long log, long mostBacklog) {
        this.pool = pool;
        this.log = log;
        this.limit = new Logs.Limit(mostBacklog, BACKLOG_BYTES);
        this.reader = new InboxReader(pool, log);
    }

    public InboxReader reader() {
        return reader;
    }

    /**
     * Commits the events that are no repeats, all or none. It may fail with {@link OverloadException}.
     *
     * @param period for how many milliseconds their ids are remembered
     */
    public Uni<Receipt> append(Heading heading, List<Unpacker.Part> message, long period) {
        List<Part> parts = new ArrayList<>(message.size());
        long bytes = 0;
        for (Unpacker.Part part : message) {
            Arrival arrival = new Arrival(heading, part.events());
            bytes += arrival.size();
            Arrival.checkSize(bytes);
            parts.add(new Part(arrival, part.id().map(id -> key(heading.origin(), id))));
        }
        long size = bytes;
        return Uni.createFrom().emitter(sender -> {
            if (enqueue(new Waiting(parts, size, period, sender))) {
                commitNext();
            }
        });
    }

    /** Stored: the first half of a SHA-256. */
    private static UUID key(String stream, String id) {
        ByteBuffer hash =
                ByteBuffer.wrap(Sha256.of(new Encoder().value(stream).value(id).toBytes()));
        return new UUID(hash.getLong(), hash.getLong());
    }

    /** Tells whether the caller must start a commit. */
    private synchronized boolean enqueue(Waiting one) {
        waiting.add(one);
        boolean idle = !committing;
        committing = true;
        return idle;
    }

    private synchronized List<Waiting> takeGroup() {
        List<Waiting> group = new ArrayList<>();
        for (long bytes = 0; bytes < GROUP_BYTES && !waiting.isEmpty(); ) {
            bytes += waiting.element().bytes();
            group.add(waiting.remove());
        }
        committing = !group.isEmpty();
        return group;
    }

    private void commitNext() {
        List<Waiting> group = takeGroup();
        if (group.isEmpty()) {
            return;
        }
        Uni.createFrom()
                .deferred(() -> commit(group))
                .ifNoItem()
                .after(COMMIT_PATIENCE)
                .fail()
                .onTermination()
                .invoke(this::commitNext)
                .subscribe()
                .with(
                        receipts -> IntStream.range(0, group.size())
                                .forEach(i -> group.get(i).sender().complete(receipts.get(i))),
                        failure -> group.forEach(one -> one.sender().fail(failure)));
    }

    /** Keys commit with their events. A group without any needs only one statement. */
    private Uni<List<Receipt>> commit(List<Waiting> group) {
        Map<UUID, Long> periods = new HashMap<>();
        group.forEach(one -> one.parts().forEach(part -> part.key().ifPresent(key -> periods.put(key, one.period()))));
        Uni<List<Receipt>> committed = periods.isEmpty()
                ? writeNew(pool, group, new HashSet<>())
                : Transaction.run(
                        pool,
                        "",
                        transaction -> transaction.use(client ->
                                SeenKeys.claim(client, log, periods).chain(unseen -> writeNew(client, group, unseen))));
        return committed.invoke(reader::wake);
    }

    private Uni<List<Receipt>> writeNew(SqlClient client, List<Waiting> group, Set<UUID> unseen) {
        List<Arrival> arrivals = new ArrayList<>();
        int[] taken = new int[group.size()];
        int[] dropped = new int[group.size()];
        for (int i = 0; i < taken.length; i++) {
            for (Part part : group.get(i).parts()) {
                boolean isNew = part.key().map(unseen::remove).orElse(true);
                (isNew ? taken : dropped)[i] += part.arrival().count();
                if (isNew) {
                    arrivals.add(part.arrival());
                }
            }
        }
        return write(client, arrivals, limit)
                .map(appended -> IntStream.range(0, taken.length)
                        .mapToObj(i -> new Receipt(taken[i], dropped[i], appended.position()))
                        .toList());
    }

    /** Adds an entry that only moves the worker's clock, and gives its time. */
    public Uni<Long> tick() {
        return write(pool, List.of(), Logs.Limit.NONE).invoke(reader::wake).map(Logs.Appended::at);
    }

    private Uni<Logs.Appended> write(SqlClient client, List<Arrival> arrivals, Logs.Limit allowed) {
        long events = arrivals.stream().mapToLong(Arrival::count).sum();
        return Logs.append(client, log, Arrival.entry(arrivals), events, allowed)
                .map(appended -> appended.orElseThrow(() -> {
                    fullUntil = System.nanoTime() + TAKEN_AS_FULL.toNanos();
                    return full();
                }));
    }

    public static OverloadException full() {
        return new OverloadException("the worker's backlog is at its limit");
    }

    /** Whether it was full a moment ago, so that a request can be refused before it costs anything. */
    public boolean isFull() {
        return fullUntil - System.nanoTime() > 0;
    }

    /** As {@link #appendWithin}, but it fails with {@link OverloadException} if the backlog is at its limit. */
    public Uni<Void> offerWithin(SqlClient transaction, List<Arrival> arrivals) {
        return arrivals.isEmpty()
                ? Uni.createFrom().voidItem()
                : write(transaction, arrivals, limit).replaceWithVoid();
    }

    /** Adds events within a transaction of the caller's, whatever the backlog. After the commit, the caller wakes the reader. */
    public Uni<Void> appendWithin(SqlClient transaction, List<Arrival> arrivals) {
        return arrivals.isEmpty()
                ? Uni.createFrom().voidItem()
                : write(transaction, arrivals, Logs.Limit.NONE).replaceWithVoid();
    }
}
