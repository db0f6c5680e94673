package dev.weir.runtime.stream;

import dev.weir.connector.log.LogSink;
import dev.weir.connector.source.Source;
import dev.weir.connector.stream.StreamSource;
import dev.weir.engine.event.EventException;
import dev.weir.runtime.definition.Feed;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.inbox.Arrival;
import dev.weir.runtime.inbox.Inbox;
import dev.weir.runtime.inbox.UnreadMessage;
import dev.weir.runtime.loop.Duty;
import dev.weir.runtime.loop.OverloadException;
import dev.weir.runtime.loop.Pump;
import dev.weir.runtime.metrics.WorkerMetrics;
import dev.weir.store.Transaction;
import dev.weir.store.stream.StreamEntries;
import dev.weir.store.stream.Subscriptions;
import dev.weir.store.worker.DeadLetters;
import dev.weir.store.worker.DeadLetters.DeadLetter;
import dev.weir.store.worker.DeadLetters.Stage;
import dev.weir.store.worker.Lease;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.mutiny.sqlclient.Pool;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jboss.logging.Logger;

/**
 * Moves the messages of one stream into a worker's inbox. The subscription moves on in the same transaction, so each is
 * taken once. It does nothing until the {@link Switchboard} wakes it.
 */
public final class Tap implements Duty {
    /** The property of a change that says what it was. */
    static final String OPERATION = "op";

    private static final Logger LOG = Logger.getLogger(Tap.class);
    private static final Duration UNTIL_WOKEN = Duration.ofDays(1);
    private static final Duration PAUSE = Duration.ofMillis(250);

    /** What the taps of one worker work with. */
    public record Setting(
            Pool pool, Switchboard switchboard, Lease lease, Worker worker, Inbox inbox, WorkerMetrics metrics) {}

    private record Mapped(List<Arrival> arrivals, List<DeadLetter> letters, long last) {}

    private final Setting setting;
    private final StreamSource source;
    private final Pump pump;
    private Runnable unwatch = () -> {};

    private Tap(Setting setting, StreamSource source) {
        this.setting = setting;
        this.source = source;
        this.pump = new Pump(setting.worker().name() + ": source " + source.name(), this::step);
    }

    public static List<Tap> allOf(Setting setting) {
        return StreamSource.allOf(setting.worker().plan()).stream()
                .map(source -> new Tap(setting, source))
                .toList();
    }

    /** The events of a dead letter's message, if the worker has such a source. Throws {@link EventException}. */
    public static Optional<Arrival> readAgain(Worker worker, String name, Source.Received message) {
        return StreamSource.allOf(worker.plan()).stream()
                .filter(source -> source.name().equals(name))
                .findFirst()
                .map(source -> Feed.read(source.stream(), source.reader(), message));
    }

    @Override
    public synchronized void start() {
        if (!pump.isStopping()) {
            unwatch = setting.switchboard().watch(source.origin(), () -> {
                pump.wake();
                pump.start();
            });
        }
    }

    @Override
    public synchronized Uni<Void> stop() {
        unwatch.run();
        return pump.stop();
    }

    private Uni<Duration> step() {
        return Subscriptions.find(setting.pool(), Wiring.subscription(setting.worker(), source))
                .chain(found -> found.filter(place -> place.position() < place.head())
                        .map(this::take)
                        .orElseGet(() -> Uni.createFrom().item(UNTIL_WOKEN)));
    }

    /** While the inbox is full the messages stay in their stream, which in the end holds its producers back. */
    private Uni<Duration> take(Subscriptions.Place place) {
        return StreamMessage.read(setting.pool(), place.stream(), place.position(), StreamEntries.BATCH.events())
                .emitOn(Infrastructure.getDefaultWorkerPool())
                .map(messages -> map(place, messages))
                .chain(mapped -> commit(place, mapped).map(moved -> {
                    if (!moved) {
                        return PAUSE;
                    }
                    report(mapped);
                    return mapped.last() < place.head() ? Duration.ZERO : UNTIL_WOKEN;
                }))
                .onFailure(OverloadException.class)
                .recoverWithUni(
                        () -> Pump.rest(new CompletableFuture<>(), PAUSE).replaceWith(Duration.ZERO));
    }

    private Mapped map(Subscriptions.Place place, List<StreamMessage.Published> messages) {
        Mapped mapped = new Mapped(
                new ArrayList<>(),
                new ArrayList<>(),
                messages.isEmpty()
                        ? place.head()
                        : messages.get(messages.size() - 1).number());
        for (StreamMessage.Published published : messages) {
            if (source.skipsDeletes()
                    && "DELETE".equals(published.message().properties().get(OPERATION))) {
                continue;
            }
            Source.Received received = received(published);
            try {
                mapped.arrivals().add(Feed.read(source.stream(), source.reader(), received));
            } catch (EventException unfit) {
                mapped.letters()
                        .add(new DeadLetter(
                                Stage.SOURCE,
                                source.name(),
                                EventException.describe(unfit),
                                UnreadMessage.encode(source.stream().name(), received, published.at())));
            }
        }
        return mapped;
    }

    private Source.Received received(StreamMessage.Published published) {
        StreamMessage message = published.message();
        Map<String, String> properties = new HashMap<>(message.properties());
        message.key().ifPresent(key -> properties.put("key", key));
        properties.put("stream", source.origin());
        properties.put("producerName", message.producer());
        properties.put("sequenceId", Long.toString(published.number()));
        properties.put("publishTime", Long.toString(published.at()));
        properties.put("eventTime", Long.toString(message.eventTime()));
        return new Source.Received(message.payload().getBytes(), properties);
    }

    /** False if another has moved the subscription meanwhile, or the worker has changed. */
    private Uni<Boolean> commit(Subscriptions.Place place, Mapped mapped) {
        Lease lease = setting.lease();
        Subscriptions.Subscriber subscriber = new Subscriptions.Subscriber(lease.worker(), lease.revision());
        return Transaction.run(
                setting.pool(),
                "",
                transaction -> transaction.use(client -> Subscriptions.move(client, place, mapped.last(), subscriber)
                        .call(moved -> moved
                                ? DeadLetters.add(client, lease.worker(), mapped.letters())
                                        .chain(() -> setting.inbox().offerWithin(client, mapped.arrivals()))
                                : Uni.createFrom().voidItem())));
    }

    private void report(Mapped mapped) {
        setting.inbox().reader().wake();
        WorkerMetrics metrics = setting.metrics();
        metrics.eventsIn.increment(
                mapped.arrivals().stream().mapToInt(Arrival::count).sum());
        if (!mapped.letters().isEmpty()) {
            metrics.refusals.increment(mapped.letters().size());
            metrics.deadLetters.increment(mapped.letters().size());
            LOG.warnf(
                    "%s: source %s kept %d message(s) as dead letters; the first: %s",
                    setting.worker().name(),
                    source.name(),
                    mapped.letters().size(),
                    LogSink.oneLine(mapped.letters().get(0).cause()));
        }
    }
}
