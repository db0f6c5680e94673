package dev.weir.runtime.stream;

import dev.weir.connector.stream.StreamNames;
import dev.weir.runtime.loop.Errand;
import dev.weir.runtime.loop.Pump;
import dev.weir.store.Notifications;
import dev.weir.store.log.Logs;
import dev.weir.store.stream.Streams;
import dev.weir.store.stream.Subscriptions;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Wakes this instance's readers of a stream when it has something for them, on whichever instance that came about. One
 * survey for all workers makes up for lost hints, so an idle worker costs nothing. It is safe for many threads.
 */
@Singleton
public class Switchboard {
    private static final Duration INTERVAL = Duration.ofSeconds(2);
    private static final long BACKLOG_BYTES = 1024L * 1024 * 1024;

    private final Pool pool;
    private final Logs.Limit limit;
    private final Map<String, List<Runnable>> watchers = new ConcurrentHashMap<>();
    private final Set<String> untold = ConcurrentHashMap.newKeySet();
    private final Errand teller = new Errand(this::tell);
    private final Pump surveyor = new Pump("The survey of streams", this::survey);
    private final Upkeep upkeep;

    Switchboard(Pool pool, @ConfigProperty(name = "weir.max-backlog") long mostBacklog) {
        this.pool = pool;
        this.limit = new Logs.Limit(mostBacklog, BACKLOG_BYTES);
        this.upkeep = new Upkeep(pool, this::announce);
    }

    public void start() {
        surveyor.start();
        upkeep.start();
    }

    public Uni<Void> stop() {
        return Uni.join().all(surveyor.stop(), upkeep.stop()).andFailFast().replaceWithVoid();
    }

    /** Acts on a hint, and tells whether it was about streams. */
    public boolean hear(String hint) {
        if (hint.startsWith(Notifications.STREAM)) {
            wake(hint.substring(Notifications.STREAM.length()));
        } else if (hint.equals(Notifications.CHANGES)) {
            upkeep.collectChanges();
        } else {
            return false;
        }
        return true;
    }

    /** How far a subscription may fall behind before its stream takes no more. */
    Logs.Limit limit() {
        return limit;
    }

    /** Calls back whenever the stream may have something new, until what it gives is run. */
    Runnable watch(String stream, Runnable wake) {
        watchers.merge(
                stream,
                List.of(wake),
                (present, added) ->
                        Stream.concat(present.stream(), added.stream()).toList());
        surveyor.wake();
        return () -> watchers.computeIfPresent(stream, (unused, present) -> {
            List<Runnable> others =
                    present.stream().filter(other -> !other.equals(wake)).toList();
            return others.isEmpty() ? null : others;
        });
    }

    /** It follows the commit, because PostgreSQL lets only one transaction that notifies commit at a time. */
    public void announce(String stream) {
        untold.add(stream);
        teller.request();
    }

    private Uni<Void> tell() {
        List<String> streams = List.copyOf(untold);
        streams.forEach(untold::remove);
        return Streams.announce(pool, streams);
    }

    /** In no fixed order, since of the consumers that share a message, the first to be woken gets it. */
    private void wake(String stream) {
        List<Runnable> woken = new ArrayList<>(watchers.getOrDefault(stream, List.of()));
        Collections.shuffle(woken);
        woken.forEach(Runnable::run);
    }

    private Uni<Duration> survey() {
        if (watchers.isEmpty()) {
            return Uni.createFrom().item(Pump.UNTIL_WOKEN);
        }
        return Subscriptions.awaited(pool)
                .invoke(awaited -> awaited.stream()
                        .map(Subscriptions.Awaited::stream)
                        .distinct()
                        .forEach(stream -> {
                            wake(stream);
                            if (!StreamNames.isFull(stream)) {
                                upkeep.collectChanges();
                            }
                        }))
                .replaceWith(INTERVAL);
    }
}
