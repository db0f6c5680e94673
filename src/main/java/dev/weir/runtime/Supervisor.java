package dev.weir.runtime;

import static java.util.Objects.requireNonNull;

import dev.weir.runtime.inbox.Inbox;
import dev.weir.runtime.loop.Pump;
import dev.weir.runtime.metrics.WorkerMetrics;
import dev.weir.runtime.reply.Exchanges;
import dev.weir.store.Notifications;
import dev.weir.store.catalog.StoredWorker;
import dev.weir.store.catalog.WorkerCatalog;
import dev.weir.store.log.SeenKeys;
import dev.weir.store.worker.Leases;
import dev.weir.store.worker.Leases.Lease;
import dev.weir.store.worker.Leases.Standing;
import dev.weir.store.worker.Mailboxes;
import dev.weir.streamql.check.Variables;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/**
 * Keeps this instance in step with the catalog: it knows every worker, and runs the active ones whose
 * leases it can get. It looks when it is told of a change, and every two seconds in any case.
 */
@Singleton
public class Supervisor {
    private static final Logger LOG = Logger.getLogger(Supervisor.class);
    private static final Duration INTERVAL = Duration.ofSeconds(2);
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    private final Vertx vertx;
    private final Pool pool;
    private final WorkerCatalog catalog;
    private final Notifications notifications;
    private final MeterRegistry registry;
    private final Settings settings;
    private final Exchanges exchanges;
    private final Variables variables = Variables.from(System.getenv());
    private final Pump pump = new Pump("The supervisor", this::look);
    private final Pump sweeper = new Pump("The sweeper", this::sweep);
    private final Map<Long, Shift> shifts = new ConcurrentHashMap<>();
    private final Map<Long, Uni<Void>> endings = new ConcurrentHashMap<>();
    private final AtomicReference<CompletableFuture<Void>> nextLook = new AtomicReference<>(new CompletableFuture<>());
    private volatile Directory directory = new Directory(List.of());
    private volatile Function<Directory, Uni<Void>> follower =
            unused -> Uni.createFrom().voidItem();
    private volatile boolean started;

    Supervisor(
            Vertx vertx,
            Pool pool,
            WorkerCatalog catalog,
            Notifications notifications,
            MeterRegistry registry,
            Settings settings,
            Exchanges exchanges) {
        this.vertx = vertx;
        this.exchanges = exchanges;
        this.pool = pool;
        this.catalog = catalog;
        this.notifications = notifications;
        this.registry = registry;
        this.settings = settings;
    }

    /** What it gives completes once the workers are known. */
    public Uni<Void> start() {
        Uni<Void> known = refresh();
        started = true;
        Stream.of(pump, sweeper, exchanges.pump()).forEach(Pump::start);
        return known;
    }

    void stop(@Observes ShutdownEvent event) {
        if (!started) {
            return;
        }
        Uni.join()
                .all(pump.stop(), sweeper.stop(), exchanges.pump().stop())
                .andFailFast()
                .invoke(() -> List.copyOf(shifts.keySet()).forEach(this::endShift))
                .chain(() -> Multi.createFrom()
                        .iterable(List.copyOf(endings.values()))
                        .onItem()
                        .transformToUniAndMerge(ending -> ending)
                        .onItem()
                        .ignoreAsUni())
                .chain(() -> Leases.release(pool, settings.instance()))
                .ifNoItem()
                .after(PATIENCE)
                .fail()
                .onFailure()
                .recoverWithNull()
                .await()
                .indefinitely();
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
        CompletableFuture<Void> looked = requireNonNull(nextLook.get());
        pump.wake();
        return Uni.createFrom().completionStage(looked::copy);
    }

    private Uni<Duration> look() {
        CompletableFuture<Void> looked = requireNonNull(nextLook.getAndSet(new CompletableFuture<>()));
        return notifications
                .keepListening(this::hear)
                .chain(() -> Leases.survey(pool))
                .call(standings -> isCurrent(standings)
                        ? Uni.createFrom().voidItem()
                        : catalog.list()
                                .emitOn(Infrastructure.getDefaultWorkerPool())
                                .invoke(this::learn))
                .invoke(standings -> standings.forEach(this::note))
                .chain(() -> Leases.claim(
                        pool,
                        settings.instance(),
                        directory.all().stream()
                                .filter(Deployment::isRunnable)
                                .map(deployment -> deployment.stored().id())
                                .toList()))
                .invoke(this::staff)
                .chain(() -> follower.apply(directory))
                .ifNoItem()
                .after(PATIENCE)
                .fail()
                .onItemOrFailure()
                .invoke((unused, failure) -> {
                    if (failure == null) {
                        looked.complete(null);
                    } else {
                        looked.completeExceptionally(failure);
                    }
                })
                .replaceWith(INTERVAL);
    }

    private Uni<Duration> sweep() {
        return Mailboxes.sweep(pool)
                .chain(() -> SeenKeys.sweep(pool))
                .map(more -> more ? Duration.ZERO : Pump.UNTIL_WOKEN);
    }

    private void hear(String hint) {
        if (hint.matches("\\d{1,18}")) {
            directory
                    .numbered(Long.parseLong(hint))
                    .ifPresent(deployment -> deployment.inbox().wakeReader());
        } else if (hint.equals(Notifications.REPLIES)) {
            exchanges.pump().wake();
        } else if (hint.equals(Notifications.OUTBOX)) {
            shifts.values().forEach(Shift::wakeCouriers);
        } else {
            pump.wake();
        }
    }

    private boolean isCurrent(List<Standing> standings) {
        return standings.size() == directory.all().size()
                && standings.stream()
                        .allMatch(standing -> directory
                                .numbered(standing.worker())
                                .filter(known -> known.stored().revision() == standing.revision())
                                .isPresent());
    }

    private synchronized void learn(List<StoredWorker> workers) {
        Set<Long> ids = workers.stream().map(StoredWorker::id).collect(Collectors.toSet());
        directory.all().stream()
                .filter(known -> !ids.contains(known.stored().id()))
                .forEach(gone -> gone.metrics().remove());
        directory = new Directory(workers.stream().map(this::deployment).toList());
    }

    private Deployment deployment(StoredWorker stored) {
        Optional<Deployment> known = directory.numbered(stored.id());
        if (known.isPresent() && known.get().stored().revision() >= stored.revision()) {
            return known.get();
        }
        Deployment deployment = Deployment.compile(
                stored,
                variables,
                known.map(Deployment::inbox).orElseGet(() -> new Inbox(pool, stored.id(), settings.maxBacklog())),
                known.map(Deployment::metrics).orElseGet(() -> new WorkerMetrics(registry, stored.name())));
        if (stored.active() && !deployment.isRunnable()) {
            LOG.errorf("%s cannot run on this instance:%n%s", stored.name(), deployment.obstacle());
        }
        return deployment;
    }

    private void note(Standing standing) {
        directory.numbered(standing.worker()).ifPresent(deployment -> {
            deployment.metrics().backlog.set(standing.backlog());
            deployment.metrics().pause.set(standing.pause());
            if (standing.hasUnread()) {
                deployment.inbox().wakeReader();
            }
        });
    }

    /** Ends the shifts whose revision or lease has gone, and starts one for each lease that has none. */
    private void staff(Map<Long, Long> tokens) {
        Map<Long, Lease> leases = new HashMap<>();
        tokens.forEach((id, token) -> leases.put(
                id, new Lease(id, directory.numbered(id).orElseThrow().stored().revision(), token)));
        Map.copyOf(shifts).forEach((id, shift) -> {
            if (!shift.lease().equals(leases.get(id))) {
                endShift(id);
            }
        });
        leases.forEach((id, lease) -> {
            if (!shifts.containsKey(id)) {
                Shift shift = new Shift(
                        vertx, pool, settings, exchanges, directory.numbered(id).orElseThrow(), lease);
                shifts.put(id, shift);
                shift.start(endings.getOrDefault(id, Uni.createFrom().voidItem()));
            }
        });
    }

    private void endShift(long id) {
        Uni<Void> ending = requireNonNull(shifts.remove(id)).stop();
        endings.put(id, ending);
        ending.subscribe().with(unused -> endings.remove(id, ending));
    }
}
