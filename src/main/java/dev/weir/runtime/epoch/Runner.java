package dev.weir.runtime.epoch;

import dev.weir.connector.log.LogSink;
import dev.weir.runtime.definition.Outlet;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.inbox.Inbox;
import dev.weir.runtime.loop.OverloadException;
import dev.weir.runtime.loop.Pump;
import dev.weir.runtime.loop.Turns;
import dev.weir.runtime.metrics.WorkerMetrics;
import dev.weir.runtime.reply.Exchanges;
import dev.weir.runtime.stream.Downstream;
import dev.weir.runtime.stream.Switchboard;
import dev.weir.runtime.stream.Wiring;
import dev.weir.runtime.table.PostgresTables;
import dev.weir.store.Sql;
import dev.weir.store.StoreException;
import dev.weir.store.Transaction;
import dev.weir.store.log.Logs;
import dev.weir.store.log.Offset;
import dev.weir.store.worker.Checkpoints;
import dev.weir.store.worker.DeadLetters;
import dev.weir.store.worker.Lease;
import dev.weir.store.worker.Leases;
import dev.weir.store.worker.Outbox;
import dev.weir.store.worker.Standing;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.time.Duration;
import java.util.List;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Runs one revision of a worker under one lease. An epoch is whatever arrived while the last one committed. */
public final class Runner {
    private static final Logger LOG = Logger.getLogger(Runner.class);
    private static final int MOST_EVENTS = 20_000;

    /** An epoch of no more than this needs no turn, so a small worker never waits for a busy one. */
    private static final Logs.Limit SMALL = new Logs.Limit(MOST_EVENTS, 32 * 1024);

    private static final Duration OUTBOX_POLL = Duration.ofMillis(250);

    /** A dense run of timers is worked off in ticks this far apart, and not with a commit for each. */
    private static final long TICK_SPACING = 10;

    /**
     * Most of a small epoch's cost is fixed, and a row that changes often is written once. So after an epoch, events
     * gather for a few times as long as it took, unless somebody waits for one.
     */
    private static final int GATHERING = 4;

    private static final long LONGEST_GATHERING = Duration.ofMillis(25).toNanos();

    /** A sink sends an epoch's rows one after another, so for those a longer wait would count twice. */
    private static final long LONGEST_GATHERING_FOR_SINKS = Duration.ofMillis(4).toNanos();

    /** What each worker of an instance may have. They share the turns, which bound the memory of all large epochs. */
    public record Limits(long outbox, long stateBytes, long epochBytes, Turns largeEpochs) {}

    /** What a runner works with. It calls {@code onOutbox} when an epoch has added to the outbox. */
    public record Setting(
            Pool pool,
            Lease lease,
            Worker worker,
            Inbox inbox,
            Exchanges exchanges,
            Switchboard switchboard,
            WorkerMetrics metrics,
            Limits limits,
            Runnable onOutbox) {}

    private final Setting setting;
    private final Limits limits;
    private final Pool pool;
    private final long id;
    private final Pump pump;
    private @Nullable LoadedWorker loaded;
    private Offset offset = new Offset(0, 0, 0);
    private boolean careful;
    private boolean paused;

    /** Whether the last read found more than a small epoch takes. */
    private boolean behind;

    /** At least the outbox's size. It is counted again only when this reaches the limit. */
    private long outboxBound;

    /** The database's clock minus this machine's, as last seen. */
    private long skew;

    private long lastTick;

    public Runner(Setting setting) {
        this.setting = setting;
        this.limits = setting.limits();
        this.pool = setting.pool();
        this.id = setting.lease().worker();
        this.outboxBound = limits.outbox();
        this.pump = new Pump(setting.worker().name(), () -> step().onFailure().invoke(this::discard));
    }

    /** Loads the worker, unless it has started already. */
    public void start() {
        pump.start();
    }

    public void wake() {
        pump.wake();
        pump.start();
    }

    public Uni<Void> stop() {
        return pump.stop();
    }

    /** Nothing uncommitted was visible, so forgetting it is all the recovery there is. */
    private void discard(Throwable failure) {
        loaded = null;
        careful |= Sql.refusal(failure).isPresent();
        outboxBound = limits.outbox();
        setting.onOutbox().run();
    }

    private Uni<Duration> step() {
        LoadedWorker worker = loaded;
        if (paused) {
            return Uni.createFrom().item(Pump.UNTIL_WOKEN);
        }
        if (worker == null) {
            return load().replaceWith(Duration.ZERO);
        }
        if (worker.isOverLimit()) {
            return pause(worker).replaceWith(Duration.ZERO);
        }
        if (worker.downstream().isHeldBack()) {
            return worker.downstream().awaitRoom();
        }
        if (outboxBound >= limits.outbox()) {
            return Outbox.size(pool, id).map(size -> {
                outboxBound = size;
                return size >= limits.outbox() ? OUTBOX_POLL : Duration.ZERO;
            });
        }
        Uni<Pause> read = behind
                ? limits.largeEpochs().take(() -> readOn(worker, new Logs.Limit(MOST_EVENTS, limits.epochBytes())))
                : readOn(worker, SMALL);
        // A large epoch has given up its turn by now.
        return read.chain(Pause::take);
    }

    /** It stays paused for as long as this revision runs here. Its inbox goes on filling, and its sinks drain. */
    private Uni<Void> pause(LoadedWorker worker) {
        String cause = "its state has grown to " + worker.storedBytes() + " bytes, past the limit of "
                + limits.stateBytes() + "; change the query that keeps so much, or raise WEIR_MAX_STATE";
        return hold(pool, worker, cause).invoke(() -> {
            paused = true;
            loaded = null;
            LOG.errorf("%s is paused: %s", setting.worker().name(), cause);
        });
    }

    /** The offset is read before the state. If another commit slips in between, the next epoch's check catches it. */
    private Uni<Void> load() {
        Worker worker = setting.worker();
        return Outbox.buryOthers(
                        pool,
                        setting.lease(),
                        worker.outlets().stream().map(Outlet::name).toList())
                .chain(() -> Logs.offset(pool, id, Logs.WORKER))
                .invoke(found -> offset = found.orElseThrow(Runner::superseded))
                .chain(() -> PostgresTables.provide(pool, setting.lease().whole(), worker.plan()))
                .call(() -> Wiring.connect(
                        pool, setting.lease().whole(), setting.lease().revision(), worker))
                .chain(collections -> Checkpoints.load(pool, id)
                        .emitOn(Infrastructure.getDefaultWorkerPool())
                        .map(checkpoints -> new LoadedWorker(
                                worker,
                                setting.lease().revision(),
                                limits.stateBytes(),
                                PostgresTables.of(worker.plan(), collections),
                                new Downstream(pool, setting.switchboard(), setting.lease(), worker.plan()),
                                checkpoints)))
                .call(fresh -> hold(pool, fresh, ""))
                .invoke(fresh -> loaded = fresh)
                .replaceWithVoid();
    }

    /** What follows a read. It gives how long the runner may then rest. */
    private interface Pause {
        Pause NONE = () -> Uni.createFrom().item(Duration.ZERO);

        Uni<Duration> take();
    }

    private Uni<Pause> readOn(LoadedWorker worker, Logs.Limit limit) {
        long start = System.nanoTime();

        return Logs.read(pool, id, offset, limit, behind).chain(found -> {
            Logs.Unread unread = found.orElseThrow(Runner::superseded);
            skew = unread.now() - System.currentTimeMillis();
            behind = !SMALL.allows(offset, unread.head());
            if (unread.entries().isEmpty()) {
                return Uni.createFrom().<Pause>item(behind ? Pause.NONE : () -> idle(worker));
            }
            return epoch(worker, unread.entries())
                    .<Pause>replaceWith(() -> !offset.equals(unread.head()) || worker.isOverLimit()
                            ? Pause.NONE
                            : () -> gather(worker, System.nanoTime() - start));
        });
    }

    private Uni<Duration> gather(LoadedWorker worker, long epochNanos) {
        long longest = setting.worker().outlets().isEmpty() ? LONGEST_GATHERING : LONGEST_GATHERING_FOR_SINKS;
        return setting.inbox()
                .reader()
                .gather(Duration.ofNanos(Math.min(GATHERING * epochNanos, longest)))
                .replaceWith(() -> untilDue(worker));
    }

    private Duration untilDue(LoadedWorker worker) {
        long left = Math.max(worker.nextDue(), lastTick + TICK_SPACING) - now();
        return Duration.ofMillis(Math.max(0, Math.min(left, Pump.UNTIL_WOKEN.toMillis())));
    }

    private long now() {
        return System.currentTimeMillis() + skew;
    }

    /** A timer fires through a tick in the inbox, so that replaying the inbox would fire it at the same place. */
    private Uni<Duration> idle(LoadedWorker worker) {
        Duration left = untilDue(worker);
        return left.isZero()
                ? setting.inbox()
                        .tick()
                        .onFailure(OverloadException.class)
                        .transform(gone -> superseded())
                        .invoke(at -> lastTick = at)
                        .replaceWith(left)
                : Uni.createFrom().item(left);
    }

    private Uni<Void> epoch(LoadedWorker worker, List<Logs.Entry> entries) {
        return Transaction.run(
                        pool,
                        worker.opening(),
                        transaction -> Uni.createFrom()
                                .item(() -> worker.run(entries, transaction, careful))
                                .runSubscriptionOn(Infrastructure.getDefaultWorkerPool())
                                .call(effects -> transaction.use(client -> hold(client, worker, "")
                                        .chain(() -> effects.write(
                                                client,
                                                id,
                                                setting.inbox(),
                                                Logs.advance(client, id, Logs.WORKER, offset, effects.end())
                                                        .invoke(Runner::require)))
                                        .chain(() -> setting.exchanges().forward(client, id, effects.replies)))))
                .invoke(effects -> {
                    report(worker, effects);
                    offset = effects.end();
                    careful = false;
                    effects.announce(worker.downstream(), setting.inbox());
                    outboxBound += effects.outbox.size();
                    setting.inbox().reader().markHandled(offset.position());
                    effects.replies.forEach(reply -> setting.exchanges().deliver(id, reply));
                    if (!effects.outbox.isEmpty()) {
                        setting.onOutbox().run();
                    }
                })
                .replaceWithVoid();
    }

    private Uni<Void> hold(SqlClient client, LoadedWorker worker, String pause) {
        return Leases.hold(
                        client, setting.lease(), new Standing.Condition(worker.nextDue(), worker.storedBytes(), pause))
                .invoke(Runner::require)
                .replaceWithVoid();
    }

    private static void require(boolean stillOurs) {
        if (!stillOurs) {
            throw superseded();
        }
    }

    private static StoreException superseded() {
        return new StoreException("the worker was changed or taken over, so this epoch was not committed");
    }

    private void report(LoadedWorker worker, Effects effects) {
        WorkerMetrics metrics = setting.metrics();
        long now = now();
        long events = offset.events();
        for (Logs.Entry entry : effects.entries) {
            if (entry.offset().events() > events) {
                metrics.latency.record(Duration.ofMillis(Math.max(0, now - entry.at())));
            }
            events = entry.offset().events();
        }
        metrics.eventsOut.increment((double) effects.rows);
        if (!setting.lease().isOfPartition()) {
            metrics.stateBytes.set(worker.storedBytes());
        }
        int failed = effects.deadLetters.size();
        if (failed > 0) {
            metrics.queryErrors.increment(failed);
            metrics.deadLetters.increment(failed);
            DeadLetters.DeadLetter first = effects.deadLetters.get(0);
            LOG.warnf(
                    "%s: kept %d failed event(s) as dead letters; the first failed in %s: %s",
                    setting.worker().name(), failed, first.place(), LogSink.oneLine(first.cause()));
        }
    }
}
