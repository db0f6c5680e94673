package dev.weir.runtime.outbox;

import dev.weir.connector.log.LogSink;
import dev.weir.connector.sink.Bundler;
import dev.weir.connector.sink.DeliveryException;
import dev.weir.connector.sink.HeldBackException;
import dev.weir.connector.sink.Sink;
import dev.weir.engine.event.EventException;
import dev.weir.runtime.definition.Outlet;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.inbox.Arrival;
import dev.weir.runtime.inbox.Heading;
import dev.weir.runtime.inbox.Inbox;
import dev.weir.runtime.inbox.StoredEvent;
import dev.weir.runtime.loop.Duty;
import dev.weir.runtime.loop.Pump;
import dev.weir.runtime.metrics.Trouble;
import dev.weir.runtime.metrics.WorkerMetrics;
import dev.weir.store.worker.BackOffs;
import dev.weir.store.worker.Lease;
import dev.weir.store.worker.Outbox;
import dev.weir.store.worker.Outbox.Parcel;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.StreamPlan;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Delivers the outbox of one sink, oldest first. After a failure the whole sink backs off, so a
 * destination that is down sees few requests, and only the oldest events use up their attempts.
 */
public final class Courier implements Duty {
    private static final Logger LOG = Logger.getLogger(Courier.class);
    private static final int BATCH = Sink.MOST_PARALLELISM;
    private static final int ATTEMPTS_IF_REFUSED = 3;
    private static final Duration FIRST_BACK_OFF = Duration.ofMillis(200);
    private static final Duration LONGEST_BACK_OFF = Duration.ofSeconds(30);
    private static final Duration LONGEST_RETRY_AFTER = Duration.ofHours(1);

    /** What a round delivers is struck off only after it, so this bounds the repeats after a crash. */
    private static final Duration LONGEST_ROUND = Duration.ofSeconds(1);

    private record Attempt(
            Parcel parcel, List<Arrival> answers, @Nullable Throwable failure) {}

    private final Pool pool;
    private final Lease lease;
    private final Worker worker;
    private final Outlet outlet;
    private final Parcels parcels;
    private final Returns returns;
    private final WorkerMetrics metrics;
    private final Sink.Publisher publisher;
    private final Pump pump;
    private final Trouble trouble;
    private Instant resumeAt = Instant.EPOCH;

    /** Whether it has asked how long the last owner meant to rest. */
    private boolean informed;

    public Courier(
            Vertx vertx, Pool pool, Lease lease, Worker worker, Outlet outlet, Inbox inbox, WorkerMetrics metrics) {
        this.pool = pool;
        this.lease = lease;
        this.worker = worker;
        this.outlet = outlet;
        this.parcels = new Parcels(pool, lease, outlet.name());
        this.returns = new Returns(pool, lease, outlet.name(), inbox, metrics);
        this.metrics = metrics;
        this.publisher = outlet.sink().open(vertx);
        this.trouble = new Trouble(pool, lease, "sink " + outlet.name());
        this.pump = new Pump(worker.name() + ": sink " + outlet.name(), this::round);
    }

    @Override
    public void start() {
        pump.start();
    }

    public void wake() {
        pump.wake();
    }

    @Override
    public Uni<Void> stop() {
        Uni<Void> stopped = pump.stop();
        publisher.interrupt();
        return stopped.chain(parcels::strikeOff).eventually(publisher::close);
    }

    private Uni<Duration> round() {
        if (!informed) {
            return BackOffs.shortest(pool, List.of(new BackOffs.SinkOf(lease.worker(), outlet.name())))
                    .chain(left -> {
                        informed = true;
                        left.ifPresent(this::pause);
                        return idle().map(left::orElse);
                    });
        }
        Duration backOff = Duration.between(Instant.now(), resumeAt);
        if (!backOff.isNegative()) {
            return Uni.createFrom().item(backOff);
        }
        return parcels.next(BATCH).chain(next -> {
            if (next.isEmpty()) {
                return idle().map(rest -> Collections.min(List.of(rest, parcels.rest())));
            }
            return publisher instanceof Bundler bundler
                    ? sendTogether(new Bundles(bundler, next))
                    : attempt(next).call(returns::finish).chain(this::record).replaceWith(Duration.ZERO);
        });
    }

    /** They are struck off at once, or after a crash the next that are marked would join them. */
    private Uni<Duration> sendTogether(Bundles bundles) {
        Optional<Duration> rest = bundles.rest(Instant.now());
        return rest.isPresent()
                ? Uni.createFrom().item(rest.get())
                : Outbox.setAttempts(pool, lease, outlet.name(), bundles.untried(), 1)
                        .chain(() -> bundles.send(parcel -> publish(parcel)
                                .onItemOrFailure()
                                .transform((answers, failure) -> new Attempt(parcel, List.of(), failure))))
                        .chain(this::record)
                        .chain(parcels::strikeOff)
                        .replaceWith(Duration.ZERO);
    }

    /** A sink that others connect to listens even with nothing to send, and soon tries a busy port again. */
    private Uni<Duration> idle() {
        return publisher
                .standBy()
                .map(listening -> listening
                        .chain(trouble::clear)
                        .replaceWith(Pump.UNTIL_WOKEN)
                        .onFailure(DeliveryException.class)
                        .recoverWithUni(failure -> trouble.report(String.valueOf(failure.getMessage()))
                                .replaceWith(LONGEST_ROUND)))
                .orElseGet(() -> Uni.createFrom().item(Pump.UNTIL_WOKEN));
    }

    /**
     * Starts no more parcels once one has failed, but lets those under way finish. Answers are committed as
     * they come, and what it gives are the other attempts.
     */
    private Uni<List<Attempt>> attempt(List<Parcel> next) {
        Instant deadline = Instant.now().plus(LONGEST_ROUND);
        AtomicBoolean failed = new AtomicBoolean();
        return Multi.createFrom()
                .iterable(next)
                .onItem()
                .transformToUni(parcel -> failed.get()
                                || returns.hasFailed()
                                || pump.isStopping()
                                || Instant.now().isAfter(deadline)
                        ? Uni.createFrom().<Attempt>nullItem()
                        : publish(parcel)
                                .onFailure()
                                .invoke(() -> failed.set(true))
                                .onItemOrFailure()
                                .transform((answers, failure) ->
                                        new Attempt(parcel, failure == null ? answers : List.of(), failure)))
                .merge(Math.min(BATCH, outlet.sink().parallelism()))
                .onItem()
                .transformToUniAndConcatenate(attempt -> attempt.answers().isEmpty()
                        ? Uni.createFrom().item(attempt)
                        : returns.add(attempt.parcel().id(), attempt.answers())
                                .replaceWith(Uni.createFrom().<Attempt>nullItem()))
                .collect()
                .asList();
    }

    private Uni<List<Arrival>> publish(Parcel parcel) {
        return Uni.createFrom()
                .deferred(() -> publisher.publish(delivery(parcel)))
                .map(Returns::arrivals);
    }

    private Sink.Delivery delivery(Parcel parcel) {
        StoredEvent stored = StoredEvent.decode(parcel.event());
        return new Sink.Delivery(
                stored.heading().fit(stored.event().values(), outlet.stream().attributes()),
                parcel.key(),
                stored.event().time(),
                answers -> returns.commitEarly(answers, () -> !pump.isStopping()));
    }

    private Uni<Void> record(List<Attempt> attempts) {
        List<Long> delivered = attempts.stream()
                .filter(attempt -> attempt.failure() == null)
                .map(attempt -> attempt.parcel().id())
                .toList();
        metrics.deliveries.increment(delivered.size());
        parcels.markDelivered(delivered);
        Uni<Void> recorded = (delivered.size() < attempts.size()
                        ? parcels.strikeOff()
                        : Uni.createFrom().voidItem())
                .chain(() -> showOutcome(attempts));
        for (Attempt attempt : attempts) {
            Throwable failure = attempt.failure();
            if (failure != null) {
                recorded = recorded.chain(() -> recordFailure(attempt.parcel(), failure));
            }
        }
        return recorded.chain(() -> {
            Duration rest = Duration.between(Instant.now(), resumeAt);
            return rest.isNegative() ? Uni.createFrom().voidItem() : BackOffs.begin(pool, lease, outlet.name(), rest);
        });
    }

    /** A destination that refuses some events is well. */
    private Uni<Void> showOutcome(List<Attempt> attempts) {
        if (pump.isStopping()) {
            return Uni.createFrom().voidItem();
        }
        return attempts.stream()
                .map(Attempt::failure)
                .filter(failure -> failure instanceof DeliveryException delivery
                        && (!delivery.isRefusal() || outlet.onError() == ErrorAction.WAIT))
                .findFirst()
                .map(failure -> trouble.report(LogSink.oneLine(String.valueOf(failure.getMessage()))))
                .orElseGet(trouble::clear);
    }

    private Uni<Void> recordFailure(Parcel parcel, Throwable failure) {
        if (failure instanceof HeldBackException || (failure instanceof DeliveryException && pump.isStopping())) {
            // An earlier failure or the stop itself has broken it off, which must not use up an attempt.
            return Uni.createFrom().voidItem();
        }
        metrics.sinkErrors.increment();
        int attempts = parcel.attempts() + 1;
        if (!(failure instanceof DeliveryException delivery)) {
            // Only our own messages are known to hold no secret.
            return giveUp(
                    parcel,
                    failure instanceof EventException own
                            ? EventException.describe(own)
                            : "the request could not be made: "
                                    + failure.getClass().getSimpleName());
        }
        int allowed =
                Math.min(outlet.sink().mostAttempts(), delivery.isRefusal() ? ATTEMPTS_IF_REFUSED : Integer.MAX_VALUE);
        pause(Collections.min(List.of(delivery.retryAfter(), LONGEST_RETRY_AFTER)));
        if (attempts >= allowed && outlet.onError() != ErrorAction.WAIT) {
            return giveUp(parcel, delivery.getMessage() + " (attempt " + attempts + ")");
        }
        pause(Pump.backOff(FIRST_BACK_OFF, parcel.attempts(), LONGEST_BACK_OFF));
        if (Integer.bitCount(attempts) == 1) {
            LOG.warnf(
                    "%s: sink %s will try again after attempt %d: %s",
                    worker.name(), outlet.name(), attempts, delivery.getMessage());
        }
        return Outbox.setAttempts(pool, lease, outlet.name(), List.of(parcel.id()), attempts);
    }

    private void pause(Duration least) {
        resumeAt = Collections.max(List.of(resumeAt, Instant.now().plus(least)));
    }

    private Uni<Void> giveUp(Parcel parcel, String cause) {
        String faults = StreamPlan.faultsOf(outlet.stream().name());
        if (outlet.onError() == ErrorAction.STREAM && worker.plan().isRead(faults)) {
            StoredEvent stored = StoredEvent.decode(parcel.event());
            List<Attribute> attributes = stored.heading().attributes();
            Arrival fault = new Arrival(
                    new Heading(
                            faults,
                            Stream.concat(attributes.stream(), Stream.of(StreamPlan.ERROR))
                                    .toList()),
                    Collections.singletonList(stored.event()
                            .with(attributes.size(), new Object[] {cause})
                            .values()));
            return returns.replace(Map.of(parcel.id(), List.of(fault)));
        }
        return Outbox.bury(pool, lease, outlet.name(), parcel.id(), cause).invoke(() -> {
            metrics.deadLetters.increment();
            LOG.warnf(
                    "%s: sink %s kept an event as a dead letter: %s",
                    worker.name(), outlet.name(), LogSink.oneLine(cause));
        });
    }
}
