package dev.weir.store.worker;

import dev.weir.store.Notifications;
import dev.weir.store.Sql;
import dev.weir.store.log.Logs;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.Collection;
import java.util.List;

/**
 * Who runs each worker. A lease is free unless its owner is among the living {@link Instances}. Its token grows
 * with each new owner, and all that an owner commits checks the token.
 */
public final class Leases {
    /** A locked row is in an epoch's commit, or in a transaction of a frozen instance, and is left for the next time. */
    private static final String CLAIM = """
            UPDATE weir.lease SET owner = $1, heir = NULL, token = token + 1 WHERE worker_id IN (
                SELECT worker_id FROM weir.lease WHERE worker_id = ANY ($2) AND (owner IS NULL OR owner NOT IN %s)
                FOR UPDATE SKIP LOCKED)""".formatted(Instances.LIVING);

    private static final String ASK = """
            UPDATE weir.lease SET heir = $1 WHERE worker_id = ANY ($2) AND (heir IS NULL OR heir NOT IN %s)
            RETURNING %s""".formatted(Instances.LIVING, Notifications.send(Notifications.LEASES));

    private static final String PASS = """
            UPDATE weir.lease SET owner = heir, heir = NULL, token = token + 1 WHERE owner = $1 AND worker_id = ANY ($2)
            RETURNING\s""" + Notifications.send(Notifications.LEASES);

    /** The lock on the worker makes its deletion wait for the epoch, and not deadlock with it. */
    private static final String HOLD = """
            UPDATE weir.lease SET revision = $2, due = $4, state_bytes = $5, pause = $6
            WHERE worker_id = (SELECT id FROM weir.worker WHERE id = $1 AND revision = $2 FOR KEY SHARE) AND token = $3""";

    private static final String SURVEY = """
            SELECT worker.id, coalesce(whole_id, worker.id) AS whole, worker.revision, token, state_bytes, weir.now(),
                   CASE WHEN owner IN %1$s THEN owner ELSE '' END AS owner,
                   CASE WHEN heir IN %1$s THEN heir ELSE '' END AS heir,
                   CASE WHEN lease.revision = worker.revision THEN due ELSE 0 END AS due,
                   CASE WHEN lease.revision = worker.revision THEN pause ELSE '' END AS pause,
                   log.position > reader.position AS unread, log.events - reader.events AS backlog, %2$s AS trouble
            FROM weir.worker JOIN weir.lease ON lease.worker_id = worker.id
            JOIN weir.log ON log.worker_id = worker.id
            JOIN weir.log_reader reader ON log_id = log.id AND reader.name = $1
            ORDER BY worker.id""".formatted(Instances.LIVING, Troubles.OF_WORKER);

    private Leases() {}

    /** Every worker and every partition, in one cheap statement. */
    public static Uni<List<Standing>> survey(SqlClient client) {
        return Sql.list(
                client,
                row -> new Standing(
                        new Lease(
                                row.getLong("id"), row.getLong("revision"), row.getLong("token"), row.getLong("whole")),
                        row.getString("owner"),
                        row.getString("heir"),
                        new Standing.Condition(row.getLong("due"), row.getLong("state_bytes"), row.getString("pause")),
                        row.getBoolean("unread"),
                        row.getLong("backlog"),
                        row.getString("trouble"),
                        row.getLong("now")),
                SURVEY,
                Logs.WORKER);
    }

    /** Takes those that are free. Like the next two, it tells whether it changed any. */
    public static Uni<Boolean> claim(SqlClient client, String instance, Collection<Long> workers) {
        return change(client, CLAIM, instance, workers);
    }

    /** Asks their owners for those that nobody else has asked for. */
    public static Uni<Boolean> ask(SqlClient client, String instance, Collection<Long> workers) {
        return change(client, ASK, instance, workers);
    }

    /** Gives each to whoever has asked for it, or else frees it. */
    public static Uni<Boolean> pass(SqlClient client, String instance, Collection<Long> workers) {
        return change(client, PASS, instance, workers);
    }

    private static Uni<Boolean> change(SqlClient client, String statement, String instance, Collection<Long> workers) {
        return workers.isEmpty()
                ? Uni.createFrom().item(false)
                : Sql.run(client, statement, instance, workers.toArray(Long[]::new))
                        .map(rows -> rows.rowCount() > 0);
    }

    /** Records the condition, and keeps the lease from changing hands until the transaction ends. It gives false if the lease is lost. */
    public static Uni<Boolean> hold(SqlClient client, Lease lease, Standing.Condition condition) {
        return Sql.run(
                        client,
                        HOLD,
                        lease.worker(),
                        lease.revision(),
                        lease.token(),
                        condition.due(),
                        condition.stateBytes(),
                        condition.pause())
                .map(rows -> rows.rowCount() == 1);
    }
}
