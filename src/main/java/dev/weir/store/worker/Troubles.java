package dev.weir.store.worker;

import dev.weir.store.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlClient;

/** The connectors that are not working. Only a worker's owner changes them, and a new revision has none. */
public final class Troubles {
    /** The SQL expression for all the troubles of the row {@code worker}, on one line. */
    static final String OF_WORKER = """
            (SELECT coalesce(string_agg(connector || ': ' || cause, '; ' ORDER BY connector), '') FROM weir.trouble
             WHERE (trouble.worker_id, trouble.revision) = (worker.id, worker.revision))""";

    private static final String SET = """
            INSERT INTO weir.trouble (worker_id, connector, revision, cause)
            SELECT worker_id, $3, $4, $5 FROM weir.lease WHERE worker_id = $1 AND token = $2
            ON CONFLICT (worker_id, connector) DO UPDATE SET revision = excluded.revision, cause = excluded.cause""";
    private static final String CLEAR = """
            DELETE FROM weir.trouble USING weir.lease
            WHERE trouble.worker_id = $1 AND lease.worker_id = $1 AND token = $2 AND connector = $3""";

    private Troubles() {}

    public static Uni<Void> set(SqlClient client, Lease lease, String connector, String cause) {
        return Sql.change(
                client, SET, lease.worker(), lease.token(), connector, lease.revision(), DeadLetters.storable(cause));
    }

    public static Uni<Void> clear(SqlClient client, Lease lease, String connector) {
        return Sql.change(client, CLEAR, lease.worker(), lease.token(), connector);
    }
}
