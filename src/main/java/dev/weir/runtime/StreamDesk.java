package dev.weir.runtime;

import dev.weir.connector.stream.StreamNames;
import dev.weir.runtime.stream.Dispatcher;
import dev.weir.runtime.stream.Follower;
import dev.weir.runtime.stream.StreamMessage;
import dev.weir.runtime.stream.StreamWriter;
import dev.weir.runtime.stream.Switchboard;
import dev.weir.runtime.stream.Wiring;
import dev.weir.store.stream.Retention;
import dev.weir.store.stream.Streams;
import dev.weir.store.stream.Subscriptions;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What users do to streams, which it takes by their full names. A request that cannot be met fails with {@link
 * RequestException}.
 */
@Singleton
public class StreamDesk {
    /** A stream with its subscriptions. */
    public record Report(Streams.Stored stream, List<Subscriptions.Status> subscriptions) {}

    private final Pool pool;
    private final Switchboard switchboard;
    private final String instance;
    private final Map<String, StreamWriter> writers = new ConcurrentHashMap<>();

    StreamDesk(Pool pool, Switchboard switchboard, Settings settings) {
        this.pool = pool;
        this.switchboard = switchboard;
        this.instance = settings.instance();
    }

    /** The global streams or the others, or else all. */
    public Uni<List<Streams.Stored>> list(Optional<Boolean> global) {
        return Streams.list(pool)
                .map(all -> all.stream()
                        .filter(stream -> global.map(wanted -> wanted == StreamNames.isGlobal(stream.name()))
                                .orElse(true))
                        .toList());
    }

    /** A short name is that of a collection's change feed, if there is one. */
    public Uni<Streams.Stored> find(String name, boolean global) {
        String full = StreamNames.full(name, global);
        return Streams.find(pool, name)
                .chain(found -> found.isPresent() || full.equals(name)
                        ? Uni.createFrom().item(found)
                        : Streams.find(pool, full))
                .map(found -> existing(full, found));
    }

    public Uni<Void> create(String name) {
        return Streams.create(pool, name, true)
                .invoke(isNew -> refuseIf(!isNew, "a stream named '" + name + "' already exists"))
                .replaceWithVoid();
    }

    public Uni<Report> report(Streams.Stored stream) {
        return Subscriptions.describe(pool, List.of(stream)).map(subscriptions -> new Report(stream, subscriptions));
    }

    /** Its consumers must have gone, unless it is forced. No active worker may read it. */
    public Uni<Void> delete(Streams.Stored stream, boolean force) {
        refuseIf(!StreamNames.isFull(stream.name()), "a collection's change feed goes with its last subscription");
        return Subscriptions.describe(pool, List.of(stream))
                .invoke(subscriptions -> subscriptions.forEach(subscription -> requireUnused(subscription, force)))
                .chain(() -> Streams.delete(pool, stream.id()))
                .invoke(() -> switchboard.announce(stream.name()));
    }

    /** Gives the message's number once it is committed. It may fail with {@link OverloadException}. */
    public Uni<Long> publish(String stream, StreamMessage message) {
        return writers.computeIfAbsent(stream, unused -> new StreamWriter(pool, switchboard, stream))
                .publish(message)
                .map(number -> {
                    if (number.isEmpty()) {
                        writers.remove(stream);
                    }
                    return existing(stream, number);
                });
    }

    /** Those of these streams that have this name, or else all. It is an error if none has the name. */
    public Uni<List<Subscriptions.Status>> subscriptions(List<Streams.Stored> streams, Optional<String> name) {
        return Subscriptions.describe(pool, streams)
                .map(all -> all.stream()
                        .filter(one -> name.map(one.name().name()::equals).orElse(true))
                        .toList())
                .invoke(found -> {
                    if (found.isEmpty() && name.isPresent()) {
                        throw new RequestException(
                                RequestException.Reason.NOT_FOUND,
                                "there is no subscription named '" + name.get() + "'");
                    }
                });
    }

    /** None of them may be in use. */
    public Uni<Void> unsubscribe(List<Subscriptions.Status> subscriptions) {
        subscriptions.forEach(subscription -> requireUnused(subscription, false));
        return Subscriptions.delete(pool, subscriptions);
    }

    /** Takes the messages of at least this age out of their backlogs, and gives how many they were. */
    public Uni<Long> expire(List<Subscriptions.Status> subscriptions, Duration age) {
        return Retention.expire(pool, subscriptions, age)
                .map(losses ->
                        losses.stream().mapToLong(Retention.Loss::messages).sum());
    }

    /** In seconds. */
    public Uni<Long> timeToLive(boolean global) {
        return Retention.timeToLive(pool, global);
    }

    public Uni<Void> setTimeToLive(Optional<Boolean> global, long seconds) {
        return Retention.setTimeToLive(pool, global, seconds);
    }

    /** Takes a seat in the subscription, which is made if need be. The caller must close what it gives. */
    public Uni<Dispatcher> consume(Dispatcher.Terms terms) {
        Subscriptions.Name name = terms.subscription();
        refuseIf(
                name.name().startsWith(Wiring.WORKER_PREFIX),
                "subscriptions named " + Wiring.WORKER_PREFIX + "… belong to workers");
        return Dispatcher.subscribe(pool, terms)
                .chain(place -> Dispatcher.join(pool, switchboard, instance, existing(name.stream(), place), terms))
                .map(joined -> joined.orElseThrow(() -> new RequestException(
                        RequestException.Reason.CONFLICT,
                        "subscription '" + name.name() + "' has an exclusive consumer, or consumers of another type")));
    }

    /** Reads after that message, or else from the next on. The caller must close what it gives. */
    public Uni<Follower> read(String stream, OptionalLong after) {
        return Streams.keep(pool, stream)
                .chain(() -> Streams.find(pool, stream))
                .map(found -> existing(stream, found))
                .map(stored -> new Follower(pool, switchboard, stored, after.orElse(stored.messages())));
    }

    private static void requireUnused(Subscriptions.Status subscription, boolean force) {
        Subscriptions.Name name = subscription.name();
        refuseIf(
                subscription.worker().isPresent(),
                "the active worker '" + subscription.worker().orElse("") + "' reads stream " + name.stream());
        refuseIf(
                !force && !subscription.consumers().isEmpty(),
                "subscription '" + name.name() + "' on stream " + name.stream() + " has consumers");
    }

    private static void refuseIf(boolean conflict, String message) {
        if (conflict) {
            throw new RequestException(RequestException.Reason.CONFLICT, message);
        }
    }

    private static <T> T existing(String name, Optional<T> found) {
        return found.orElseThrow(() ->
                new RequestException(RequestException.Reason.NOT_FOUND, "there is no stream named '" + name + "'"));
    }
}
