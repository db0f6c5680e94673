package dev.weir.api;

import dev.weir.runtime.Deployment;
import dev.weir.runtime.RequestException;
import dev.weir.runtime.Supervisor;
import dev.weir.runtime.Workers;
import dev.weir.runtime.definition.Worker;
import dev.weir.store.catalog.StoredWorker;
import dev.weir.streamql.diagnostic.SourceText;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Optional;

/** The workers of one kind, as their own routes see them: those of the other kind are not there, though they share the names. */
final class WorkerDesk {
    private final Worker.Kind kind;
    private final Workers workers;
    private final Supervisor supervisor;

    WorkerDesk(Worker.Kind kind, Workers workers, Supervisor supervisor) {
        this.kind = kind;
        this.workers = workers;
        this.supervisor = supervisor;
    }

    Uni<List<StoredWorker>> list() {
        return workers.list().map(all -> all.stream().filter(this::isOwn).toList());
    }

    Uni<StoredWorker> get(String name) {
        return workers.get(name)
                .onFailure(RequestException.class)
                .transform(none -> notFound(name))
                .invoke(this::requireOwn);
    }

    Uni<Worker> validate(String definition) {
        return workers.validate(ofOwnKind(definition));
    }

    Uni<Workers.Change> create(String definition) {
        return workers.create(ofOwnKind(definition));
    }

    Uni<Workers.Change> update(String name, String definition) {
        return get(name).chain(() -> workers.update(name, ofOwnKind(definition)));
    }

    Uni<StoredWorker> setActive(String name, boolean active) {
        return get(name).chain(() -> workers.setActive(name, active));
    }

    Uni<Void> delete(String name) {
        return get(name).chain(() -> workers.delete(name));
    }

    /** It asks the catalog only if this instance does not have the worker ready. */
    Uni<Deployment> deployment(String name) {
        return supervisor
                .directory()
                .named(name)
                .filter(known -> supervisor.catchingUp(Optional.of(known)).isEmpty())
                .map(Uni.createFrom()::item)
                .orElseGet(() -> workers.current(name))
                .invoke(deployment -> requireOwn(deployment.stored()));
    }

    String status(StoredWorker stored) {
        return supervisor
                .directory()
                .named(stored.name())
                .map(Deployment::status)
                .orElse("inactive");
    }

    private boolean isOwn(StoredWorker stored) {
        return Worker.Kind.of(stored.definition()) == kind;
    }

    private void requireOwn(StoredWorker stored) {
        if (!isOwn(stored)) {
            throw notFound(stored.name());
        }
    }

    private ApiException notFound(String name) {
        return new ApiException(404, "there is no " + kind + " named '" + name + "'");
    }

    private String ofOwnKind(String definition) {
        kind.objection(new SourceText("definition", definition)).ifPresent(objection -> {
            throw new ApiException(422, objection);
        });
        return definition;
    }
}
