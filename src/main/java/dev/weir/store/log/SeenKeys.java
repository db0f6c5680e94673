package dev.weir.store.log;

import dev.weir.store.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/** The keys of the messages that a log has taken, each until it expires. */
public final class SeenKeys {
    /** Keys are taken in order, so that two transactions cannot each wait for the other. */
    private static final String CLAIM = """
            INSERT INTO weir.seen (log_id, key, expires)
            SELECT $1, key, now() + period * interval '1 millisecond'
            FROM unnest($2::uuid[], $3::bigint[]) AS claimed (key, period) ORDER BY key
            ON CONFLICT (log_id, key) DO UPDATE SET expires = excluded.expires WHERE seen.expires <= now()
            RETURNING key""";

    private static final int MOST_SWEPT = 10_000;
    private static final String SWEEP = """
            DELETE FROM weir.seen WHERE ctid = ANY (ARRAY(
                SELECT ctid FROM weir.seen WHERE expires <= now() LIMIT %d FOR UPDATE SKIP LOCKED))""".formatted(MOST_SWEPT);

    private SeenKeys() {}

    /** Remembers each key for its milliseconds, and gives those that are new. It belongs in the transaction of the append. */
    public static Uni<Set<UUID>> claim(SqlClient transaction, long log, Map<UUID, Long> periods) {
        return Sql.list(
                        transaction,
                        row -> row.getUUID("key"),
                        CLAIM,
                        log,
                        periods.keySet().toArray(UUID[]::new),
                        periods.values().toArray(Long[]::new))
                .map(HashSet::new);
    }

    /** Forgets some expired keys, and tells whether there may be more. */
    public static Uni<Boolean> sweep(SqlClient client) {
        return Sql.run(client, SWEEP).map(rows -> rows.rowCount() == MOST_SWEPT);
    }
}
