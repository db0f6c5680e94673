package dev.weir.runtime.stream;

import dev.weir.runtime.loop.Pump;
import dev.weir.store.Series;
import dev.weir.store.Transaction;
import dev.weir.store.stream.ChangeFeeds;
import dev.weir.store.stream.Retention;
import dev.weir.store.stream.StreamEntries;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.mutiny.sqlclient.Pool;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jboss.logging.Logger;

/** What every instance does for all streams: it moves staged changes into their feeds, and drops what has had its time. */
final class Upkeep {
    private static final Logger LOG = Logger.getLogger(Upkeep.class);
    private static final Duration INTERVAL = Duration.ofSeconds(10);

    private final Pool pool;
    private final Consumer<String> onAppend;
    private final Pump collector = new Pump("The collector of changes", this::collect);
    private final Pump trimmer = new Pump("The trimmer of streams", this::trim);

    Upkeep(Pool pool, Consumer<String> onAppend) {
        this.pool = pool;
        this.onAppend = onAppend;
    }

    void start() {
        collector.start();
        trimmer.start();
    }

    Uni<Void> stop() {
        return Uni.join().all(collector.stop(), trimmer.stop()).andFailFast().replaceWithVoid();
    }

    void collectChanges() {
        collector.wake();
    }

    private Uni<Duration> collect() {
        return ChangeFeeds.waiting(pool)
                .call(feeds -> Series.inTurn(feeds, feed -> collect(pool, feed).invoke(() -> onAppend.accept(feed))))
                .map(feeds -> feeds.isEmpty() ? INTERVAL : Duration.ZERO);
    }

    /** Moves the oldest of a feed's staged changes into it. */
    static Uni<Void> collect(Pool pool, String feed) {
        return Transaction.run(
                pool,
                "",
                transaction -> transaction.use(client -> StreamEntries.lock(client, List.of(feed))
                        .chain(locked -> Series.inTurn(
                                locked.values(),
                                id -> ChangeFeeds.take(client, id)
                                        .chain(changes -> changes.isEmpty()
                                                ? Uni.createFrom().nullItem()
                                                : StreamMessage.append(
                                                        client,
                                                        id,
                                                        changes.stream()
                                                                .map(change -> message(feed, change))
                                                                .toList()))))));
    }

    private static StreamMessage message(String feed, ChangeFeeds.Change change) {
        return new StreamMessage(
                Buffer.buffer(change.document()),
                Optional.of(change.key()),
                Map.of(Tap.OPERATION, change.operation()),
                feed,
                0);
    }

    private Uni<Duration> trim() {
        return Retention.expire(pool)
                .invoke(losses -> losses.forEach(loss -> LOG.warnf(
                        "Subscription '%s' on stream %s has lost %d message(s) that were past their time to live",
                        loss.subscription().name(), loss.subscription().stream(), loss.messages())))
                .chain(() -> Retention.trim(pool))
                .replaceWith(INTERVAL);
    }
}
