package dev.weir.runtime;

import dev.weir.connector.source.SourceException;
import dev.weir.runtime.definition.Feed;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.inbox.Inbox;
import dev.weir.runtime.loop.Duty;
import dev.weir.runtime.source.Listener;
import dev.weir.runtime.source.Origin;
import dev.weir.runtime.source.Seat;
import dev.weir.store.StoreException;
import dev.weir.store.catalog.Splits;
import dev.weir.store.catalog.StoredWorker;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** One spell of reading a split worker's topics on this instance: a listener for each source. */
final class Membership implements Seat {
    private final Pool pool;
    private final String instance;
    private final StoredWorker stored;
    private final Worker worker;
    private final Supplier<Uni<Directory>> freshDirectory;
    private final List<Duty> listeners = new ArrayList<>();
    private volatile List<Long> partitions = List.of();
    private volatile Set<Long> wanted = Set.of();

    Membership(
            Vertx vertx, Pool pool, String instance, Deployment deployment, Supplier<Uni<Directory>> freshDirectory) {
        this.pool = pool;
        this.instance = instance;
        this.stored = deployment.stored();
        this.worker = deployment.worker().orElseThrow();
        this.freshDirectory = freshDirectory;
        for (Feed feed : worker.feeds()) {
            listeners.add(Listener.inGroup(new Origin(vertx, pool, worker.name(), feed, deployment.metrics()), this));
        }
    }

    /** Its listeners wait for those of the last membership. */
    void start(CompletableFuture<Void> lastEnded) {
        var unused = lastEnded.thenRun(() -> listeners.forEach(Duty::start));
    }

    CompletableFuture<Void> stop() {
        return Shift.whenEnded(listeners.stream().map(Duty::stop).toList());
    }

    /** The partitions that should run here. */
    Set<Long> wanted() {
        return wanted;
    }

    @Override
    public StoredWorker worker() {
        return stored;
    }

    @Override
    public String instance() {
        return instance;
    }

    /** A key's partition depends on their number, so only a worker with no state can follow a change of it. */
    @Override
    public Uni<List<Long>> partitions(int count) {
        if (partitions.size() == count) {
            return Uni.createFrom().item(partitions);
        }
        boolean keepsState = worker.plan().keepsState();
        return Splits.provide(pool, stored, count, present -> present == 0 || !keepsState)
                .invoke(found -> {
                    if (keepsState && found.size() != count) {
                        throw new SourceException(
                                "a topic has " + count + " partitions, but the worker's state is split into "
                                        + found.size()
                                        + ", so a key's events would not meet its state; give all its topics the same"
                                        + " number, and remove and add @App:instances to start afresh");
                    }
                    partitions = found;
                });
    }

    /** Each source has a group of its own, and the partitions follow that of the first. */
    @Override
    public Uni<Map<Long, Inbox>> read(Feed feed, Set<Long> read) {
        if (feed.name().equals(worker.feeds().get(0).name())) {
            wanted = read;
        }
        if (read.isEmpty()) {
            return Uni.createFrom().item(Map.of());
        }
        return freshDirectory
                .get()
                .map(directory -> read.stream()
                        .collect(Collectors.toMap(
                                id -> id,
                                id -> directory
                                        .numbered(id)
                                        .orElseThrow(() -> new StoreException("the worker was changed"))
                                        .inbox())));
    }
}
