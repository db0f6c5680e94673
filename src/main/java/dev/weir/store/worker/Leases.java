package dev.weir.store.worker;

import dev.weir.store.Sql;
import dev.weir.store.log.Logs;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Who runs each worker. A lease's token grows with each new owner, and every epoch checks it. */
public final class Leases {
    /** An owner with no connection left is dead, and need not be waited for. */
    private static final String CLAIM = """
            UPDATE weir.lease
            SET token = token + (owner IS DISTINCT FROM $1)::int, owner = $1, expires = now() + interval '8 seconds'
            WHERE worker_id = ANY ($2)
              AND (owner = $1 OR expires < now() OR NOT EXISTS (SELECT FROM pg_stat_activity WHERE application_name = owner))
            RETURNING worker_id, token""";

    /** The lock makes a deletion of the worker wait for the epoch, and not deadlock with it. */
    private static final String HOLDS = """
            SELECT FROM weir.worker JOIN weir.lease ON worker_id = id
            WHERE id = $1 AND revision = $2 AND token = $3
            FOR KEY SHARE OF worker""";

    private static final String SURVEY = """
            SELECT worker.id, revision, log.position > reader.position AS unread, log.events - reader.events AS backlog, pause
            FROM weir.worker
            JOIN weir.lease ON lease.worker_id = worker.id
            JOIN weir.log ON log.worker_id = worker.id
            JOIN weir.log_reader reader ON log_id = log.id AND reader.name = $1""";

    /** The right to run one revision of a worker. */
    public record Lease(long worker, long revision, long token) {}

    /** The pause is why the worker is paused, or empty. */
    public record Standing(long worker, long revision, boolean hasUnread, long backlog, String pause) {}

    private Leases() {}

    /** Every worker's revision and backlog, in one cheap statement. */
    public static Uni<List<Standing>> survey(SqlClient client) {
        return Sql.list(
                client,
                row -> new Standing(
                        row.getLong("id"),
                        row.getLong("revision"),
                        row.getBoolean("unread"),
                        row.getLong("backlog"),
                        row.getString("pause")),
                SURVEY,
                Logs.WORKER);
    }

    /** Renews the owner's leases on these workers and takes those that are free. It gives the token of each that it has. */
    public static Uni<Map<Long, Long>> claim(SqlClient client, String owner, Collection<Long> workers) {
        return Sql.run(client, CLAIM, owner, workers.toArray(Long[]::new))
                .map(rows -> rows.stream()
                        .collect(Collectors.toMap(row -> row.getLong("worker_id"), row -> row.getLong("token"))));
    }

    public static Uni<Boolean> holds(SqlClient client, Lease lease) {
        return Sql.run(client, HOLDS, lease.worker(), lease.revision(), lease.token())
                .map(rows -> rows.size() == 1);
    }

    /** Tells all instances why the worker is paused, or with an empty cause that it is not. */
    public static Uni<Void> notePause(SqlClient client, Lease lease, String cause) {
        return Sql.change(
                client,
                "UPDATE weir.lease SET pause = $3 WHERE worker_id = $1 AND token = $2 AND pause <> $3",
                lease.worker(),
                lease.token(),
                cause);
    }

    public static Uni<Void> release(SqlClient client, String owner) {
        return Sql.change(client, "UPDATE weir.lease SET owner = NULL, expires = '-infinity' WHERE owner = $1", owner);
    }
}
