package dev.weir.runtime;

import static java.util.Objects.requireNonNull;

import dev.weir.runtime.epoch.Runner;
import dev.weir.runtime.loop.Turns;
import dev.weir.runtime.reply.Exchanges;
import dev.weir.runtime.stream.Switchboard;
import dev.weir.store.worker.Lease;
import dev.weir.store.worker.Leases;
import dev.weir.store.worker.Standing;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The shifts of this instance: one for each lease that it keeps. */
@Singleton
class Roster {

    private final Vertx vertx;
    private final Pool pool;
    private final String instance;
    private final Exchanges exchanges;
    private final Switchboard switchboard;
    private final Runner.Limits limits;
    private final Map<Long, Shift> shifts = new ConcurrentHashMap<>();
    private final Endings endings = new Endings();

    Roster(Vertx vertx, Pool pool, Settings settings, Exchanges exchanges, Switchboard switchboard) {
        this.vertx = vertx;
        this.pool = pool;
        this.instance = settings.instance();
        this.exchanges = exchanges;
        this.switchboard = switchboard;
        this.limits = new Runner.Limits(
                settings.maxOutbox(),
                settings.maxStateBytes(),
                settings.epochBytes(),
                new Turns(settings.largeEpochs()));
    }

    /**
     * Acts on a survey. It tells whether it has claimed leases, whose shifts the next survey will start.
     *
     * @param wanted the partitions that their groups have given to this instance
     */
    Uni<Boolean> follow(Directory directory, List<Standing> standings, Set<Long> wanted) {
        Spread spread = Spread.of(
                instance,
                standings,
                id -> directory.numbered(id).filter(Deployment::isRunnable).isPresent(),
                wanted);
        Set<Lease> kept = Set.copyOf(spread.kept());
        shifts.values().stream()
                .map(Shift::lease)
                .filter(lease -> !kept.contains(lease))
                .forEach(lease -> end(lease.worker()));
        for (Lease lease : kept) {
            directory
                    .numbered(lease.worker())
                    .filter(deployment ->
                            deployment.stored().revision() == lease.revision() && !shifts.containsKey(lease.worker()))
                    .ifPresent(deployment -> begin(deployment, lease));
        }
        standings.forEach(standing ->
                Optional.ofNullable(shifts.get(standing.worker())).ifPresent(shift -> shift.notice(standing)));
        return Leases.claim(pool, instance, spread.claimed())
                .call(() -> Leases.ask(pool, instance, spread.asked()))
                .call(() -> endings.await(spread.passed()).chain(() -> Leases.pass(pool, instance, spread.passed())));
    }

    void wakeCouriers() {
        shifts.values().forEach(Shift::wakeCouriers);
    }

    /** What it gives completes when the work under way has been committed. */
    Uni<Void> endAll() {
        List.copyOf(shifts.keySet()).forEach(this::end);
        return endings.awaitAll();
    }

    private void begin(Deployment deployment, Lease lease) {
        Shift shift = new Shift(vertx, pool, limits, exchanges, switchboard, deployment, lease);
        shifts.put(lease.worker(), shift);
        shift.start(endings.of(lease.worker()));
    }

    private void end(long worker) {
        endings.add(worker, requireNonNull(shifts.remove(worker)).stop());
    }
}
