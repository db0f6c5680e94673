package dev.weir.store.worker;

import dev.weir.store.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.List;

/** A worker's stored state: a snapshot, and the deltas after it. */
public final class Checkpoints {
    private static final String ADD = "INSERT INTO weir.checkpoint (worker_id, position, data) VALUES ($1, $2, $3)";

    private Checkpoints() {}

    /** In the order written. */
    public static Uni<List<byte[]>> load(SqlClient client, long worker) {
        return Sql.list(
                client,
                row -> Sql.bytes(row, "data"),
                "SELECT data FROM weir.checkpoint WHERE worker_id = $1 ORDER BY position",
                worker);
    }

    public static Uni<Void> addDelta(SqlClient client, long worker, long position, byte[] delta) {
        return Sql.change(client, ADD, worker, position, Sql.bytes(delta));
    }

    public static Uni<Void> replaceAll(SqlClient client, long worker, long position, byte[] snapshot) {
        return Sql.change(
                client,
                "WITH folded AS (DELETE FROM weir.checkpoint WHERE worker_id = $1 AND position < $2) " + ADD,
                worker,
                position,
                Sql.bytes(snapshot));
    }
}
