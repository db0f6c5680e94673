package dev.weir.store.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.store.Notifications;
import dev.weir.store.Sql;
import dev.weir.store.log.Logs;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import jakarta.persistence.LockModeType;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.hibernate.exception.ConstraintViolationException;
import org.hibernate.reactive.mutiny.Mutiny;

/** The workers of the fabric. Every change is announced to all instances when it commits. */
@Singleton
public class WorkerCatalog {
    public static final String FABRIC = "_system";

    private static final String CREATE_PARTS = """
            WITH lease AS (INSERT INTO weir.lease (worker_id) VALUES (?1)),
                 inbox AS (INSERT INTO weir.log (id, worker_id) VALUES (?1, ?1))
            INSERT INTO weir.log_reader (log_id, name) VALUES (?1, ?2)""";

    private final Sessions sessions;

    WorkerCatalog(Sessions sessions) {
        this.sessions = sessions;
    }

    /** In the order of their names. */
    public Uni<List<StoredWorker>> list() {
        return sessions.inTransaction(session -> session.createSelectionQuery(
                                "from WorkerEntity where whole is null order by name", WorkerEntity.class)
                        .getResultList())
                .map(found -> found.stream().map(WorkerEntity::toRecord).toList());
    }

    public Uni<Optional<StoredWorker>> find(String name) {
        return sessions.inTransaction(session -> named(session, name).getSingleResultOrNull())
                .map(found -> Optional.ofNullable(found).map(WorkerEntity::toRecord));
    }

    /** Adds an inactive worker with its inbox and lease. It gives nothing if the name is taken. */
    public Uni<Optional<StoredWorker>> create(String name, String definition, boolean split) {
        WorkerEntity worker = new WorkerEntity();
        worker.fabric = FABRIC;
        worker.split = split;
        worker.name = name;
        worker.definition = definition.getBytes(UTF_8);
        return sessions.inTransaction(session -> session.persist(worker)
                        .call(session::flush)
                        .call(() -> session.createNativeQuery(CREATE_PARTS)
                                .setParameter(1, worker.id)
                                .setParameter(2, Logs.WORKER)
                                .executeUpdate())
                        .call(() -> announce(session, worker)))
                .map(unused -> Optional.of(worker.toRecord()))
                .onFailure(failure -> failure instanceof ConstraintViolationException || Sql.isDuplicate(failure))
                .recoverWithItem(Optional.empty());
    }

    /**
     * A worker that is split from now on, or no longer, loses its state. It gives nothing if there is no such worker,
     * as do the other changes.
     */
    public Uni<Optional<StoredWorker>> redefine(String name, String definition, boolean split) {
        return change(name, (session, worker) -> {
            boolean regrouped = worker.split != split;
            worker.definition = definition.getBytes(UTF_8);
            worker.split = split;
            return regrouped ? Splits.startAfresh(session, worker).call(session::flush) : save(session, worker);
        });
    }

    public Uni<Optional<StoredWorker>> setActive(String name, boolean active) {
        return change(name, (session, worker) -> {
            worker.active = active;
            return save(session, worker);
        });
    }

    /** Its inbox, state, outbox, dead letters and partitions go with it. */
    public Uni<Optional<StoredWorker>> delete(String name) {
        return change(name, Mutiny.Session::remove);
    }

    private Uni<Optional<StoredWorker>> change(
            String name, BiFunction<Mutiny.Session, WorkerEntity, Uni<Void>> change) {
        return sessions.inTransaction(session -> named(session, name)
                        .setLockMode(LockModeType.PESSIMISTIC_WRITE)
                        .getSingleResultOrNull()
                        .onItem()
                        .ifNotNull()
                        .call(worker -> {
                            worker.revision++;
                            return change.apply(session, worker).call(() -> announce(session, worker));
                        }))
                .map(changed -> Optional.ofNullable(changed).map(WorkerEntity::toRecord));
    }

    private static Uni<Void> save(Mutiny.Session session, WorkerEntity worker) {
        return session.flush().call(() -> Splits.follow(session, worker));
    }

    private static Mutiny.SelectionQuery<WorkerEntity> named(Mutiny.Session session, String name) {
        return session.createSelectionQuery(
                        "from WorkerEntity where fabric = ?1 and name = ?2 and whole is null", WorkerEntity.class)
                .setParameter(1, FABRIC)
                .setParameter(2, name.replace('\0', ' '));
    }

    private static Uni<Integer> announce(Mutiny.Session session, WorkerEntity worker) {
        return session.createNativeQuery(
                        "NOTIFY " + Notifications.CHANNEL + ", '" + Notifications.WORKER + worker.id + "'")
                .executeUpdate();
    }
}
