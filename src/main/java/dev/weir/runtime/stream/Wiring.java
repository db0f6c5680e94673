package dev.weir.runtime.stream;

import dev.weir.connector.stream.EpochSink;
import dev.weir.connector.stream.StreamNames;
import dev.weir.connector.stream.StreamSink;
import dev.weir.connector.stream.StreamSource;
import dev.weir.runtime.definition.Worker;
import dev.weir.store.Series;
import dev.weir.store.stream.Streams;
import dev.weir.store.stream.Subscriptions;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import java.util.Optional;

/** Makes the streams and the subscriptions that a worker needs, and drops those subscriptions that it does not. */
public final class Wiring {
    /** How the names of workers' subscriptions start. No consumer's may. */
    public static final String WORKER_PREFIX = "worker:";

    private Wiring() {}

    /** Makes what is missing, unless the worker has a newer revision by now. The collections that it watches must exist. */
    public static Uni<Void> connect(Pool pool, long id, long revision, Worker worker) {
        Subscriptions.Subscriber subscriber = new Subscriptions.Subscriber(id, revision);
        return Series.inTurn(
                        EpochSink.allOf(worker.plan(), StreamSink.class),
                        sink -> Series.inTurn(
                                sink.fixedTarget().stream().toList(),
                                stream -> Streams.create(pool, stream, sink.isNamed())))
                .chain(() -> Series.inTurn(
                        StreamSource.allOf(worker.plan()),
                        source -> (source.watchesCollection()
                                        ? Uni.createFrom().item(false)
                                        : Streams.create(pool, source.origin(), true))
                                .chain(() -> subscribe(
                                        pool,
                                        subscription(worker, source),
                                        source.fromEarliest(),
                                        Optional.of(subscriber)))));
    }

    /** Drops the subscriptions that this definition does not need, or else all that the worker has. Its streams stay. */
    public static Uni<Void> dropUnused(Pool pool, long id, Optional<Worker> definition) {
        return Subscriptions.dropOthers(
                pool,
                id,
                definition.stream()
                        .flatMap(worker ->
                                StreamSource.allOf(worker.plan()).stream().map(source -> subscription(worker, source)))
                        .toList());
    }

    /** Finds the subscription, or else makes it. It gives nothing if there is no such stream or collection. */
    static Uni<Optional<Subscriptions.Place>> subscribe(
            Pool pool, Subscriptions.Name name, boolean fromEarliest, Optional<Subscriptions.Subscriber> worker) {
        boolean watches = !StreamNames.isFull(name.stream());
        // Changes that are still staged were made before the subscription, so it must start after them.
        return Subscriptions.find(pool, name)
                .chain(found -> found.isPresent()
                        ? Uni.createFrom().item(found)
                        : (watches
                                        ? Upkeep.collect(pool, name.stream())
                                        : Uni.createFrom().voidItem())
                                .chain(() -> Subscriptions.create(pool, name, watches, fromEarliest, worker))
                                .chain(() -> Subscriptions.find(pool, name)));
    }

    /** It is named for the definition, so the parts of a worker that has been split take each message once between them. */
    static Subscriptions.Name subscription(Worker worker, StreamSource source) {
        return new Subscriptions.Name(source.origin(), WORKER_PREFIX + worker.name() + ":" + source.name());
    }
}
