package dev.weir.store.catalog;

import dev.weir.store.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.time.Duration;

/** The hashes of the passwords that have been given out and not used. */
public final class OneTimePasswords {
    private static final String ADD = """
            WITH expired AS (
                DELETE FROM weir.one_time_password WHERE hash = ANY (ARRAY(
                    SELECT hash FROM weir.one_time_password WHERE expires <= now() FOR UPDATE SKIP LOCKED)))
            INSERT INTO weir.one_time_password VALUES ($1, now() + $2::bigint * interval '1 second')""";

    private OneTimePasswords() {}

    public static Uni<Void> add(SqlClient client, String hash, Duration life) {
        return Sql.change(client, ADD, hash, life.toSeconds());
    }

    /** Tells whether it was good. It is not any more. */
    public static Uni<Boolean> spend(SqlClient client, String hash) {
        return Sql.run(client, "DELETE FROM weir.one_time_password WHERE hash = $1 AND expires > now()", hash)
                .map(rows -> rows.rowCount() == 1);
    }
}
