package dev.weir.runtime;

import dev.weir.connector.http.OwnPort;
import dev.weir.engine.event.Event;
import dev.weir.runtime.RequestException.Reason;
import dev.weir.runtime.definition.Intake;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.stream.Wiring;
import dev.weir.runtime.table.OnDemandQueries;
import dev.weir.runtime.table.PostgresTables;
import dev.weir.store.Sql;
import dev.weir.store.catalog.StoredWorker;
import dev.weir.store.catalog.WorkerCatalog;
import dev.weir.store.collection.CollectionCatalog;
import dev.weir.store.collection.Documents;
import dev.weir.streamql.check.OnDemandChecker;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.SourceText;
import dev.weir.streamql.plan.OnDemandPlan;
import dev.weir.streamql.plan.WorkerPlan;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What users do to workers. When a change completes, it is committed and this instance acts on it. A
 * request that cannot be met fails with {@link RequestException}.
 */
@Singleton
public class Workers {
    /** A worker as changed, with the warnings about its text and the queries whose state was reset. */
    public record Change(StoredWorker stored, Worker worker, List<String> resetQueries) {}

    public record Answer(List<Attribute> attributes, List<Event> rows) {}

    private final Pool pool;
    private final WorkerCatalog catalog;
    private final Supervisor supervisor;

    Workers(Pool pool, WorkerCatalog catalog, Supervisor supervisor) {
        this.pool = pool;
        this.catalog = catalog;
        this.supervisor = supervisor;
    }

    public Uni<List<StoredWorker>> list() {
        return catalog.list();
    }

    public Uni<StoredWorker> get(String name) {
        return catalog.find(name).map(found -> existing(name, found));
    }

    /** A worker that gives no name gets a random one. */
    public Uni<Worker> validate(String definition) {
        return compile(
                new SourceText("definition", definition), UUID.randomUUID().toString());
    }

    /** The new worker is inactive. */
    public Uni<Change> create(String definition) {
        return validate(definition)
                .chain(worker -> catalog.create(
                                worker.name(), definition, worker.plan().isSplit())
                        .map(created -> created.orElseThrow(() -> new RequestException(
                                Reason.CONFLICT, "a worker named '" + worker.name() + "' already exists")))
                        .call(supervisor::refresh)
                        .map(stored -> new Change(stored, worker, List.of())));
    }

    /**
     * An active worker stays active, and keeps its inbox. It keeps the state of each query whose name and shape are
     * the same, unless it is split from now on, or no longer.
     */
    public Uni<Change> update(String name, String definition) {
        return current(name)
                .chain(before -> compile(new SourceText("definition", definition), name)
                        .chain(worker -> {
                            if (!worker.name().equals(name)) {
                                throw new RequestException(
                                        Reason.INVALID,
                                        "the definition is named '" + worker.name()
                                                + "', but a worker cannot be renamed; create a new one");
                            }
                            Worker.Kind kind = Worker.Kind.of(before.stored().definition());
                            if (Worker.Kind.of(definition) != kind) {
                                throw new RequestException(
                                        Reason.CONFLICT, "a " + kind + " named '" + name + "' already exists");
                            }
                            List<String> reset = before.worker()
                                    .map(old -> old.plan().stateLostTo(worker.plan()))
                                    .orElse(List.of());
                            return (before.stored().active()
                                            ? prepare(before, worker)
                                            : Uni.createFrom().voidItem())
                                    .chain(() -> catalog.redefine(
                                            name, definition, worker.plan().isSplit()))
                                    .call(supervisor::refresh)
                                    .call(() -> Wiring.dropUnused(
                                            pool, before.stored().id(), Optional.of(worker)))
                                    .call(() -> PostgresTables.dropUnused(
                                            pool,
                                            before.stored().id(),
                                            worker.plan().tables()))
                                    .map(stored -> new Change(existing(name, stored), worker, reset));
                        }));
    }

    /** An inactive worker takes no events, and keeps those that it has. */
    public Uni<StoredWorker> setActive(String name, boolean active) {
        return current(name)
                .chain(before -> (active
                                ? prepare(before, workerOf(before))
                                : Uni.createFrom().voidItem())
                        .chain(() -> before.stored().active() == active
                                ? Uni.createFrom().item(Optional.of(before.stored()))
                                : catalog.setActive(name, active))
                        .call(supervisor::refresh)
                        .map(stored -> existing(name, stored)));
    }

    /** Its collections stay. */
    public Uni<Void> delete(String name) {
        return catalog.delete(name)
                .map(deleted -> existing(name, deleted))
                .call(supervisor::refresh)
                .call(deleted -> Wiring.dropUnused(pool, deleted.id(), Optional.empty()))
                .call(deleted -> PostgresTables.dropUnused(pool, deleted.id(), List.of()))
                .chain(deleted -> CollectionCatalog.provide(pool, WorkerCatalog.FABRIC, deleted.id(), List.of()))
                .replaceWithVoid();
    }

    /** Creates or updates the worker as needed, and activates it. It gives the queries whose state was reset. */
    public Uni<List<String>> deploy(Worker worker) {
        String text = worker.source().text();
        Optional<Deployment> known = supervisor.directory().named(worker.name());
        boolean same = known.filter(
                        deployment -> deployment.stored().definition().equals(text))
                .isPresent();
        if (same && known.orElseThrow().isRunnable()) {
            return Uni.createFrom().item(List.of());
        }
        // Another instance that starts with the same files may have created it first.
        return catalog.create(worker.name(), text, worker.plan().isSplit())
                .chain(() -> get(worker.name()))
                .chain(stored -> stored.definition().equals(text)
                        ? Uni.createFrom().item(List.<String>of())
                        : update(worker.name(), text).map(Change::resetQueries))
                .call(() -> setActive(worker.name(), true));
    }

    public Uni<Answer> query(String name, String text) {
        return current(name)
                .emitOn(Infrastructure.getDefaultWorkerPool())
                .chain(deployment -> {
                    WorkerPlan worker = workerOf(deployment).plan();
                    OnDemandPlan plan = OnDemandChecker.check(text, worker, Worker.VOCABULARY);
                    if (worker.isSplit() && plan.window() != null) {
                        throw new RequestException(
                                Reason.INVALID,
                                "with @App:instances each partition has its own copy of a window, so none can be queried; query a table");
                    }
                    return provide(deployment, worker)
                            .chain(collections -> OnDemandQueries.run(
                                    pool, deployment.stored().id(), worker, collections, plan))
                            .map(rows -> new Answer(
                                    plan.change() == null ? plan.selection().attributes() : List.of(), rows));
                })
                .onFailure(InvalidWorkerException.class)
                .transform(invalid ->
                        new RequestException(Reason.INVALID, new SourceText("query", text).show(invalid.errors())));
    }

    /** The worker as the catalog has it now, even if another instance changed it a moment ago. */
    public Uni<Deployment> current(String name) {
        Supplier<Optional<Deployment>> known = () -> supervisor.directory().named(name);
        return get(name)
                .call(stored -> known.get().map(Deployment::stored).equals(Optional.of(stored))
                        ? Uni.createFrom().voidItem()
                        : supervisor.refresh())
                .map(unused -> existing(name, known.get()));
    }

    private Uni<Worker> compile(SourceText source, String fallbackName) {
        return Uni.createFrom()
                .item(() -> Worker.compile(source, fallbackName, supervisor.variables()))
                .runSubscriptionOn(Infrastructure.getDefaultWorkerPool())
                .onFailure(InvalidWorkerException.class)
                .transform(invalid -> new RequestException(Reason.INVALID, source.show(invalid.errors())));
    }

    /** Finds out now what would otherwise stop the worker from starting. */
    private Uni<Void> prepare(Deployment deployment, Worker worker) {
        if (!worker.plan().unsetVariables().isEmpty()) {
            throw new RequestException(
                    Reason.INVALID, worker.source().show(worker.plan().unsetVariables()));
        }
        for (Intake intake : worker.intakes()) {
            supervisor
                    .directory()
                    .route(intake.source().path())
                    .map(Directory.Route::deployment)
                    .filter(other ->
                            other.isRunnable() && !other.stored().name().equals(worker.name()))
                    .ifPresent(other -> {
                        throw new RequestException(
                                Reason.CONFLICT,
                                "worker '" + other.stored().name() + "' already listens at the path of source "
                                        + intake.stream().name());
                    });
        }
        requireAgreeingPorts(worker);
        return provide(deployment, worker.plan())
                .chain(() -> Wiring.connect(
                        pool, deployment.stored().id(), deployment.stored().revision(), worker));
    }

    private void requireAgreeingPorts(Worker worker) {
        Stream<Worker> others = supervisor.directory().all().stream()
                .filter(Deployment::isRunnable)
                .map(Workers::workerOf)
                .filter(other -> !other.name().equals(worker.name()));
        Map<Integer, OwnPort> ports = new HashMap<>();
        Stream.concat(others, Stream.of(worker))
                .forEach(user -> user.intakes()
                        .forEach(intake -> intake.source().port().ifPresent(own -> {
                            if (!ports.computeIfAbsent(own.port(), unused -> own)
                                            .servesAlso(own)
                                    && user.name().equals(worker.name())) {
                                throw new RequestException(
                                        Reason.CONFLICT,
                                        "another source has the port of "
                                                + intake.stream().name() + " with other TLS settings");
                            }
                        })));
    }

    private Uni<Map<String, Documents>> provide(Deployment deployment, WorkerPlan plan) {
        return PostgresTables.provide(pool, deployment.stored().id(), plan)
                .onFailure(failure -> Sql.refusal(failure).isPresent())
                .transform(failure -> new RequestException(
                        Reason.CONFLICT,
                        "the stored collections do not allow the worker's tables: "
                                + (Sql.isDuplicate(failure)
                                        ? "some rows share a primary key or a unique index"
                                        : Sql.refusal(failure).orElseThrow())));
    }

    private static Worker workerOf(Deployment deployment) {
        return deployment.worker().orElseThrow(() -> new RequestException(Reason.INVALID, deployment.obstacle()));
    }

    private static <T> T existing(String name, Optional<T> found) {
        return found.orElseThrow(
                () -> new RequestException(Reason.NOT_FOUND, "there is no worker named '" + name + "'"));
    }
}
