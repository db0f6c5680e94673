package dev.weir.store.catalog;

import dev.weir.store.Sql;
import dev.weir.store.StoreException;
import dev.weir.store.Transaction;
import dev.weir.store.log.Logs;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.List;
import java.util.function.IntPredicate;
import org.hibernate.reactive.mutiny.Mutiny;

/** The partitions of split workers. Each is a row of the catalog that users never see. */
public final class Splits {
    private static final String LIST = "SELECT id FROM weir.worker WHERE whole_id = $1 ORDER BY partition";
    private static final String LOCK =
            "SELECT FROM weir.worker WHERE id = $1 AND revision = $2 AND split FOR NO KEY UPDATE";

    /** No user's worker has a slash in its name. */
    private static final String ADD = """
            WITH added AS (
                     INSERT INTO weir.worker (id, fabric, name, definition, active, revision, whole_id, partition)
                     SELECT nextval('weir.id'), fabric, name || '/' || n, '', active, revision, id, n
                     FROM weir.worker, generate_series(0, $2 - 1) n WHERE id = $1
                     ON CONFLICT DO NOTHING RETURNING id),
                 lease AS (INSERT INTO weir.lease (worker_id) TABLE added),
                 inbox AS (INSERT INTO weir.log (id, worker_id) SELECT id, id FROM added)
            INSERT INTO weir.log_reader (log_id, name) SELECT id, $3 FROM added""";

    private static final String FOLLOW = "UPDATE weir.worker SET revision = ?2, active = ?3 WHERE whole_id = ?1";

    private static final String PARTITIONS = "(SELECT id FROM weir.worker WHERE whole_id = ?1)";
    private static final String ALL = "(SELECT id FROM weir.worker WHERE id = ?1 OR whole_id = ?1 FOR UPDATE)";

    /** What waits in the partitions' inboxes goes to the end of the whole's, each partition's in its order. */
    private static final String JOIN_INBOXES = """
            WITH waiting AS (
                     SELECT log_id, entry.position, at, data, entry.events - lag(entry.events, 1, reader.events)
                            OVER (PARTITION BY log_id ORDER BY entry.position) AS events
                     FROM weir.log_entry entry JOIN weir.log_reader reader USING (log_id)
                     WHERE log_id IN %s AND entry.position > reader.position),
                 added AS (
                     INSERT INTO weir.log_entry (log_id, position, events, bytes, at, data)
                     SELECT id, log.position + row_number() OVER so_far, log.events + sum(waiting.events) OVER so_far,
                            log.bytes + sum(octet_length(data)) OVER so_far, greatest(log.at, waiting.at), data
                     FROM waiting, weir.log WHERE id = ?1
                     WINDOW so_far AS (ORDER BY waiting.at, log_id, waiting.position)
                     RETURNING position, events, bytes, at)
            UPDATE weir.log SET position = head.position, events = head.events, bytes = head.bytes, at = head.at
            FROM (SELECT * FROM added ORDER BY position DESC LIMIT 1) head WHERE id = ?1""".formatted(PARTITIONS);

    private static final String JOIN_BOOKMARKS = """
            WITH portions AS (DELETE FROM weir.bookmark WHERE worker_id = ?1 AND portion <> '' RETURNING source, marks)
            INSERT INTO weir.bookmark (worker_id, source, marks)
            SELECT ?1, source, jsonb_object_agg(key, value) FROM portions, jsonb_each(marks) GROUP BY source
            ON CONFLICT (worker_id, source, portion) DO UPDATE SET marks = bookmark.marks || excluded.marks""";

    /** The first two shut out the epochs, couriers and listeners that are under way, and the third waits for appends. */
    private static final List<String> START_AFRESH = List.of(
            "UPDATE weir.lease SET token = token + 1 WHERE worker_id IN " + ALL,
            "UPDATE weir.bookmark SET listener = listener + 1 WHERE worker_id = ?1",
            "UPDATE weir.log SET at = at WHERE worker_id IN " + ALL,
            "DELETE FROM weir.checkpoint WHERE worker_id = ?1",
            "UPDATE weir.outbox SET worker_id = ?1 WHERE worker_id IN " + PARTITIONS,
            "UPDATE weir.dead_letter SET worker_id = ?1 WHERE worker_id IN " + PARTITIONS,
            JOIN_INBOXES,
            JOIN_BOOKMARKS,
            "DELETE FROM weir.worker WHERE whole_id = ?1");

    private Splits() {}

    /** The ids of a worker's partitions, in their order. */
    public static Uni<List<Long>> list(SqlClient client, long worker) {
        return Sql.list(client, row -> row.getLong(0), LIST, worker);
    }

    /**
     * Gives a worker so many partitions, if the rule allows that for the number that it has, and lists them. It fails
     * with {@link StoreException} if the worker has changed.
     */
    public static Uni<List<Long>> provide(Pool pool, StoredWorker worker, int count, IntPredicate mayGrowFrom) {
        return Transaction.run(
                pool,
                "",
                transaction -> transaction.use(client -> Sql.run(client, LOCK, worker.id(), worker.revision())
                        .invoke(locked -> {
                            if (locked.size() == 0) {
                                throw new StoreException("the worker was changed");
                            }
                        })
                        .chain(() -> list(client, worker.id()))
                        .chain(present -> present.size() < count && mayGrowFrom.test(present.size())
                                ? Sql.change(client, ADD, worker.id(), count, Logs.WORKER)
                                        .chain(() -> list(client, worker.id()))
                                : Uni.createFrom().item(present))));
    }

    /** Gives the partitions the revision of the whole. */
    static Uni<Integer> follow(Mutiny.Session session, WorkerEntity worker) {
        return session.createNativeQuery(FOLLOW)
                .setParameter(1, worker.id)
                .setParameter(2, worker.revision)
                .setParameter(3, worker.active)
                .executeUpdate();
    }

    /** Leaves a worker with no state and no partitions. It inherits their offsets, and all that waited in them. */
    static Uni<Void> startAfresh(Mutiny.Session session, WorkerEntity worker) {
        Uni<Integer> done = Uni.createFrom().item(0);
        for (String statement : START_AFRESH) {
            done = done.chain(() -> session.createNativeQuery(statement)
                    .setParameter(1, worker.id)
                    .executeUpdate());
        }
        return done.replaceWithVoid();
    }
}
