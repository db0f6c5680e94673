package dev.weir.store.worker;

import dev.weir.store.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlClient;

/**
 * The connectors that are not working. Only a worker's owner changes them, and a new revision has none. A member of a
 * split worker's group has its own, which go with its instance.
 */
public final class Troubles {
    /** The SQL expression for all the troubles of the row {@code worker}, on one line. */
    static final String OF_WORKER = """
            (SELECT coalesce(string_agg(DISTINCT connector || ': ' || cause, '; '), '') FROM weir.trouble
             WHERE (trouble.worker_id, trouble.revision) = (worker.id, worker.revision)
                 AND (instance = '' OR instance IN %s))""".formatted(Instances.LIVING);

    private static final String REPLACING =
            " ON CONFLICT (worker_id, connector, instance) DO UPDATE SET revision = excluded.revision, cause = excluded.cause";

    private static final String SET = """
            INSERT INTO weir.trouble (worker_id, connector, revision, cause)
            SELECT worker_id, $3, $4, $5 FROM weir.lease WHERE worker_id = $1 AND token = $2""" + REPLACING;

    private static final String SET_OF_MEMBER = """
            INSERT INTO weir.trouble (worker_id, revision, connector, instance, cause)
            SELECT id, revision, $3, $4, $5 FROM weir.worker WHERE id = $1 AND revision = $2""" + REPLACING;

    /** It takes along those that dead instances have left. */
    private static final String CLEAR_OF_MEMBER = """
            DELETE FROM weir.trouble WHERE worker_id = $1 AND connector = $2 AND (instance = $3 OR instance NOT IN %s)""".formatted(Instances.LIVING);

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

    public static Uni<Void> setOfMember(
            SqlClient client, long worker, long revision, String connector, String instance, String cause) {
        return Sql.change(client, SET_OF_MEMBER, worker, revision, connector, instance, DeadLetters.storable(cause));
    }

    public static Uni<Void> clearOfMember(SqlClient client, long worker, String connector, String instance) {
        return Sql.change(client, CLEAR_OF_MEMBER, worker, connector, instance);
    }
}
