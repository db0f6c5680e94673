package dev.weir.store.stream;

import dev.weir.store.Notifications;
import dev.weir.store.Sql;
import dev.weir.store.log.Logs;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The streams that there are. */
public final class Streams {
    private static final String CREATE = """
            WITH made AS (
                INSERT INTO weir.stream (id, name, kept, collection_id) VALUES (nextval('weir.id'), $1, $2, $3)
                ON CONFLICT (name) DO NOTHING RETURNING id)
            INSERT INTO weir.log (id) SELECT id FROM made RETURNING id""";
    private static final String DESCRIBE = """
            SELECT id, name, log.position, log.bytes,
                coalesce((SELECT log.bytes - entry.bytes + octet_length(data) FROM weir.log_entry entry
                          WHERE log_id = id ORDER BY entry.position LIMIT 1), 0) AS stored
            FROM weir.stream JOIN weir.log USING (id)""";
    private static final String ROOM = """
            SELECT id, name, kept,
                (SELECT min(backlog.name) FROM weir.backlog
                 WHERE stream_id = stream.id AND (head - settled >= $2 OR bytes >= $3)) AS laggard
            FROM weir.stream WHERE name = ANY ($1)""";

    /** The messages and the bytes are totals from its start. */
    public record Stored(long id, String name, long messages, long bytes, long storedBytes) {
        private static Stored of(Row row) {
            return new Stored(row.getLong(0), row.getString(1), row.getLong(2), row.getLong(3), row.getLong(4));
        }
    }

    /**
     * Whether a stream takes messages.
     *
     * @param kept whether anybody has ever wanted them
     * @param laggard a subscription whose backlog is at the limit
     */
    public record Room(long id, String name, boolean kept, Optional<String> laggard) {
        public Optional<String> obstacle() {
            return laggard.map(subscription ->
                    "the backlog of subscription '" + subscription + "' on stream " + name + " is at its limit");
        }
    }

    private Streams() {}

    /** Tells whether it is new. */
    public static Uni<Boolean> create(SqlClient client, String name, boolean kept) {
        return insert(client, name, kept, null)
                .map(Optional::isPresent)
                .call(isNew ->
                        kept && !isNew ? keep(client, name) : Uni.createFrom().voidItem());
    }

    /** Gives its number, unless the name is taken. */
    static Uni<Optional<Long>> insert(SqlClient client, String name, boolean kept, @Nullable Long collection) {
        return Sql.list(client, row -> row.getLong(0), CREATE, name, kept, collection)
                .map(ids -> ids.stream().findFirst());
    }

    /** From now on it stores what workers publish. */
    public static Uni<Void> keep(SqlClient client, String name) {
        return Sql.change(client, "UPDATE weir.stream SET kept = true WHERE name = $1 AND NOT kept", name);
    }

    public static Uni<List<Stored>> list(SqlClient client) {
        return Sql.list(client, Stored::of, DESCRIBE + " ORDER BY name");
    }

    public static Uni<Optional<Stored>> find(SqlClient client, String name) {
        return Sql.list(client, Stored::of, DESCRIBE + " WHERE name = $1", name)
                .map(found -> found.stream().findFirst());
    }

    /** Those of the streams that exist. */
    public static Uni<List<Room>> room(SqlClient client, Collection<String> names, Logs.Limit limit) {
        return Sql.list(
                client,
                row -> new Room(
                        row.getLong("id"),
                        row.getString("name"),
                        row.getBoolean("kept"),
                        Optional.ofNullable(row.getString("laggard"))),
                ROOM,
                names.toArray(String[]::new),
                limit.events(),
                limit.bytes());
    }

    /** Its messages and subscriptions go with it. */
    public static Uni<Void> delete(SqlClient client, long stream) {
        return Sql.change(client, "DELETE FROM weir.log WHERE id = $1", stream);
    }

    /** Tells all instances that these streams have something for their readers. */
    public static Uni<Void> announce(SqlClient client, Collection<String> names) {
        return Sql.change(
                client,
                "SELECT pg_notify($1, $2 || name) FROM unnest($3::text[]) AS name",
                Notifications.CHANNEL,
                Notifications.STREAM,
                names.toArray(String[]::new));
    }
}
