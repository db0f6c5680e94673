package dev.weir.runtime.inbox;

import static java.util.Objects.requireNonNull;

import dev.weir.runtime.loop.Pump;
import dev.weir.store.log.Logs;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.UniEmitter;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * This instance's end of a worker's inbox. Whatever arrives while one commit is under way goes into the
 * next, so many requests share one flush to disk. It is safe for many threads.
 */
public final class Inbox {
    private static final int GROUP_BYTES = 4 * 1024 * 1024;
    private static final long BACKLOG_BYTES = 1024L * 1024 * 1024;
    private static final Duration COMMIT_PATIENCE = Duration.ofSeconds(10);
    private static final Duration POLL = Duration.ofMillis(25);

    private record Waiting(Arrival arrival, UniEmitter<? super Long> sender) {}

    private final Pool pool;
    private final long log;
    private final Logs.Limit limit;
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private final AtomicReference<CompletableFuture<Void>> progress = new AtomicReference<>(new CompletableFuture<>());
    private boolean committing;
    private volatile long handled;
    private volatile @Nullable Runnable localReader;

    public Inbox(Pool pool, long log, long mostBacklog) {
        this.pool = pool;
        this.log = log;
        this.limit = new Logs.Limit(mostBacklog, BACKLOG_BYTES);
    }

    /** Commits the events, all or none, and gives their position. It may fail with {@link InboxFullException}. */
    public Uni<Long> append(Arrival arrival) {
        return Uni.createFrom().emitter(sender -> {
            if (enqueue(new Waiting(arrival, sender))) {
                commitNext();
            }
        });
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
            bytes += waiting.element().arrival().size();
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
                .deferred(() -> write(group.stream().map(Waiting::arrival).toList(), limit))
                .ifNoItem()
                .after(COMMIT_PATIENCE)
                .fail()
                .onTermination()
                .invoke(this::commitNext)
                .subscribe()
                .with(
                        appended -> group.forEach(one -> one.sender().complete(appended.position())),
                        failure -> group.forEach(one -> one.sender().fail(failure)));
    }

    /** Adds an entry that only moves the worker's clock, and gives its time. */
    public Uni<Long> tick() {
        return write(List.of(), Logs.Limit.NONE).map(Logs.Appended::at);
    }

    private Uni<Logs.Appended> write(List<Arrival> arrivals, Logs.Limit allowed) {
        long events = arrivals.stream().mapToLong(Arrival::count).sum();
        return Logs.append(pool, log, Arrival.entry(arrivals), events, allowed, localReader == null)
                .map(appended -> appended.orElseThrow(InboxFullException::new))
                .invoke(this::wakeReader);
    }

    /** Adds events within a transaction of the caller's, whatever the backlog. */
    public Uni<Void> appendWithin(SqlClient transaction, Arrival arrival) {
        return Logs.append(transaction, log, Arrival.entry(List.of(arrival)), arrival.count(), Logs.Limit.NONE, true)
                .replaceWithVoid();
    }

    /** Says how to wake the worker while it runs on this instance, or with null that it does not. */
    public void setLocalReader(@Nullable Runnable wake) {
        localReader = wake;
    }

    public void wakeReader() {
        Runnable wake = localReader;
        if (wake != null) {
            wake.run();
        }
    }

    /** The worker has committed the effects of everything up to this position. */
    public void markHandled(long position) {
        handled = Math.max(handled, position);
        requireNonNull(progress.getAndSet(new CompletableFuture<>())).complete(null);
    }

    /** Completes when the effects of the entry at this position are committed, on whichever instance. */
    public Uni<Void> awaitHandled(long position) {
        return Multi.createBy()
                .repeating()
                .uni(() -> checkHandled(position))
                .whilst(done -> !done)
                .onItem()
                .ignoreAsUni();
    }

    private Uni<Boolean> checkHandled(long position) {
        CompletableFuture<Void> next = requireNonNull(progress.get());
        if (handled >= position) {
            return Uni.createFrom().item(true);
        }
        return Pump.rest(next, localReader == null ? POLL : POLL.multipliedBy(20))
                .chain(() -> next.isDone()
                        ? Uni.createFrom().item(false)
                        : Logs.offset(pool, log, Logs.WORKER)
                                .map(offset -> offset.orElseThrow().position() >= position));
    }
}
