package dev.weir.runtime;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.weir.runtime.inbox.Inbox;
import dev.weir.runtime.loop.Pump;
import dev.weir.runtime.metrics.WorkerMetrics;
import dev.weir.runtime.reply.Exchanges;
import dev.weir.runtime.stream.Switchboard;
import dev.weir.store.Lifeline;
import dev.weir.store.Notifications;
import dev.weir.store.catalog.StoredWorker;
import dev.weir.store.catalog.WorkerCatalog;
import dev.weir.store.log.SeenKeys;
import dev.weir.store.worker.Lease;
import dev.weir.store.worker.Leases;
import dev.weir.store.worker.Mailboxes;
import dev.weir.store.worker.Standing;
import dev.weir.streamql.check.Variables;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/**
 * Keeps this instance in step with the database: it knows every worker, and has the {@link Roster} run its share
 * of them. It looks when it is told of a change, and every two seconds in any case.
 */
@Singleton
public class Supervisor {
    private static final Logger LOG = Logger.getLogger(Supervisor.class);
    private static final Duration INTERVAL = Duration.ofSeconds(2);
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final Duration STOP_PATIENCE = Duration.ofSeconds(8);
    private static final Pattern NUMBERED = Pattern.compile("(" + Notifications.WORKER + ")?(\\d{1,18})");

    private final Pool pool;
    private final WorkerCatalog catalog;
    private final MeterRegistry registry;
    private final Settings settings;
    private final Exchanges exchanges;
    private final Switchboard switchboard;
    private final Roster roster;
    private final Presence presence;
    private final Memberships memberships;
    private final Variables variables = Variables.from(System.getenv());
    private final Pump pump = new Pump("The supervisor", this::look);
    private final Pump sweeper = new Pump("The sweeper", this::sweep);
    private final AtomicReference<CompletableFuture<Void>> nextLook = new AtomicReference<>(new CompletableFuture<>());
    private final Map<Long, CompletableFuture<Void>> changes = new ConcurrentHashMap<>();
    private volatile Directory directory = new Directory(List.of(), List.of());
    private volatile Function<Directory, Uni<Void>> follower =
            unused -> Uni.createFrom().voidItem();
    private volatile boolean started;

    Supervisor(
            Vertx vertx,
            Pool pool,
            WorkerCatalog catalog,
            Lifeline lifeline,
            MeterRegistry registry,
            Settings settings,
            Exchanges exchanges,
            Switchboard switchboard,
            Roster roster) {
        this.pool = pool;
        this.catalog = catalog;
        this.registry = registry;
        this.settings = settings;
        this.exchanges = exchanges;
        this.switchboard = switchboard;
        this.roster = roster;
        this.presence = new Presence(lifeline, settings.instance(), pump::wake);
        this.memberships = new Memberships(
                settings.instance(),
                deployment -> new Membership(
                        vertx,
                        pool,
                        settings.instance(),
                        deployment,
                        () -> refresh().replaceWith(this::directory)));
        lifeline.onHint(this::hear);
    }

    /** What it gives completes once the workers are known, which is before any has loaded its state. */
    public Uni<Void> start() {
        return presence.start().chain(() -> {
            Uni<Void> known = refresh();
            started = true;
            Stream.of(pump, sweeper, exchanges.pump()).forEach(Pump::start);
            switchboard.start();
            return known;
        });
    }

    /** Quarkus has finished the open requests by now. */
    void stop(@Observes ShutdownEvent event) {
        if (started) {
            Uni.join()
                    .all(pump.stop(), sweeper.stop(), exchanges.pump().stop(), switchboard.stop())
                    .andFailFast()
                    .chain(() -> Uni.join()
                            .all(memberships.endAll(), roster.endAll())
                            .andFailFast())
                    .chain(presence::leave)
                    .ifNoItem()
                    .after(STOP_PATIENCE)
                    .fail()
                    .onFailure()
                    .recoverWithNull()
                    .await()
                    .indefinitely();
        }
    }

    public Directory directory() {
        return directory;
    }

    /** Says what else must keep in step with the directory. It is part of every look. */
    public void follow(Function<Directory, Uni<Void>> step) {
        follower = step;
    }

    public Variables variables() {
        return variables;
    }

    /** What it gives completes when this instance has caught up with every change committed before the call. */
    public Uni<Void> refresh() {
        return Uni.createFrom().completionStage(requestLook()::copy);
    }

    /**
     * What a request should wait for, if this instance has heard of a change that the directory does not show yet.
     * Whoever was told by another instance that a worker has changed then finds it so here.
     *
     * @param known the worker that the request is for; if none is known, any change may bring it
     */
    public Optional<Uni<Void>> catchingUp(Optional<Deployment> known) {
        boolean behind = !changes.isEmpty()
                && known.map(deployment ->
                                changes.containsKey(deployment.stored().id()))
                        .orElse(true);
        return behind
                ? Optional.of(
                        Pump.rest(CompletableFuture.allOf(changes.values().toArray(CompletableFuture[]::new)), PATIENCE)
                                .onFailure()
                                .recoverWithNull())
                : Optional.empty();
    }

    private CompletableFuture<Void> requestLook() {
        CompletableFuture<Void> looked = requireNonNull(nextLook.get());
        pump.wake();
        return looked;
    }

    private Uni<Duration> look() {
        CompletableFuture<Void> looked = requireNonNull(nextLook.getAndSet(new CompletableFuture<>()));
        return survey().chain(claimed -> claimed ? survey() : Uni.createFrom().item(false))
                .chain(() -> follower.apply(directory))
                .ifNoItem()
                .after(PATIENCE)
                .fail()
                .invoke(() -> looked.complete(null))
                .onFailure()
                .invoke(looked::completeExceptionally)
                .replaceWith(INTERVAL);
    }

    /** Tells whether it has claimed leases. */
    private Uni<Boolean> survey() {
        return Leases.survey(pool)
                .call(standings -> isCurrent(standings)
                        ? Uni.createFrom().voidItem()
                        : catalog.list()
                                .emitOn(Infrastructure.getDefaultWorkerPool())
                                .invoke(workers -> learn(workers, standings)))
                .invoke(standings -> standings.stream()
                        .collect(Collectors.groupingBy(
                                standing -> standing.lease().whole()))
                        .forEach(this::note))
                .invoke(() -> memberships.follow(directory, presence.others()))
                .chain(standings -> roster.follow(directory, standings, memberships.wanted()));
    }

    private Uni<Duration> sweep() {
        return Mailboxes.sweep(pool)
                .chain(() -> SeenKeys.sweep(pool))
                .map(more -> more ? Duration.ZERO : Pump.UNTIL_WOKEN);
    }

    private void hear(String hint) {
        if (switchboard.hear(hint)) {
            return;
        }
        switch (hint) {
            case Notifications.REPLIES -> exchanges.pump().wake();
            case Notifications.OUTBOX -> roster.wakeCouriers();
            case Notifications.LEASES -> pump.wake();
            default ->
                NUMBERED.matcher(hint)
                        .results()
                        .forEach(found -> hear(found.group(1) != null, Long.parseLong(found.group(2))));
        }
    }

    private void hear(boolean changed, long worker) {
        if (changed) {
            CompletableFuture<Void> looked = requestLook();
            changes.put(worker, looked);
            var unused = looked.whenComplete((nothing, failure) -> changes.remove(worker, looked));
        } else {
            directory
                    .numbered(worker)
                    .ifPresent(deployment -> deployment.inbox().reader().wakeIfLocal());
        }
    }

    private boolean isCurrent(List<Standing> standings) {
        return standings.size() == directory.withPartitions().size()
                && standings.stream()
                        .allMatch(standing -> directory
                                .numbered(standing.worker())
                                .filter(known -> known.stored().revision()
                                        == standing.lease().revision())
                                .isPresent());
    }

    private synchronized void learn(List<StoredWorker> workers, List<Standing> standings) {
        Set<Long> ids = workers.stream().map(StoredWorker::id).collect(Collectors.toSet());
        directory.all().stream()
                .filter(known -> !ids.contains(known.stored().id()))
                .forEach(gone -> gone.metrics().remove());
        Map<Long, Deployment> deployments =
                workers.stream().collect(Collectors.toMap(StoredWorker::id, this::deployment));
        List<Deployment> partitions = standings.stream()
                .map(Standing::lease)
                .filter(Lease::isOfPartition)
                .flatMap(lease -> Stream.ofNullable(deployments.get(lease.whole()))
                        .map(whole -> whole.partition(lease.worker(), inbox(lease.worker()))))
                .toList();
        directory = new Directory(deployments.values(), partitions);
    }

    private Inbox inbox(long id) {
        return directory
                .numbered(id)
                .map(Deployment::inbox)
                .orElseGet(() -> new Inbox(pool, id, settings.maxBacklog()));
    }

    private Deployment deployment(StoredWorker stored) {
        Optional<Deployment> known = directory.numbered(stored.id());
        if (known.isPresent() && known.get().stored().revision() >= stored.revision()) {
            return known.get();
        }
        Deployment deployment = Deployment.compile(
                stored,
                variables,
                inbox(stored.id()),
                known.map(Deployment::metrics).orElseGet(() -> new WorkerMetrics(registry, stored.name())));
        if (stored.active() && !deployment.isRunnable()) {
            LOG.errorf("%s cannot run on this instance:%n%s", stored.name(), deployment.obstacle());
        }
        return deployment;
    }

    /** Shows a worker and its partitions as one. */
    private void note(long worker, List<Standing> parts) {
        directory.numbered(worker).map(Deployment::metrics).ifPresent(metrics -> {
            metrics.backlog.set(parts.stream().mapToLong(Standing::backlog).sum());
            metrics.stateBytes.set(parts.stream()
                    .mapToLong(part -> part.condition().stateBytes())
                    .sum());
            metrics.pause.set(parts.stream()
                    .map(part -> part.condition().pause())
                    .filter(pause -> !pause.isEmpty())
                    .findFirst()
                    .orElse(""));
            metrics.trouble.set(parts.stream()
                    .map(Standing::trouble)
                    .filter(trouble -> !trouble.isEmpty())
                    .distinct()
                    .collect(joining("; ")));
            metrics.owned.set(parts.stream().anyMatch(part -> part.owner().equals(settings.instance())));
        });
    }
}
