package dev.weir.store.stream;

import dev.weir.store.Sql;
import dev.weir.store.log.Logs;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The entries of streams. Appends to one stream take turns on its row, so they commit in the order of their numbers. */
public final class StreamEntries {
    /** How much an entry holds, and how much is read at once, unless one message is more. */
    public static final Logs.Limit BATCH = new Logs.Limit(1000, 512 * 1024);

    private static final String LOCK = """
            SELECT id, name FROM weir.stream JOIN weir.log USING (id)
            WHERE name = ANY ($1) AND kept ORDER BY id FOR NO KEY UPDATE OF log""";
    private static final String APPEND = """
            WITH head AS (
                UPDATE weir.log SET position = position + $2, events = events + $2,
                    bytes = bytes + octet_length($3::bytea), at = greatest(at, weir.now())
                WHERE id = $1 RETURNING position, events, bytes, at)
            INSERT INTO weir.log_entry (log_id, position, events, bytes, at, data)
            SELECT $1, position, events, bytes, at, $3 FROM head RETURNING position""";
    private static final String READ = """
            SELECT entry.position, entry.at, entry.data
            FROM (SELECT position, bytes FROM weir.log_entry WHERE log_id = $1 AND position > $2
                  ORDER BY position LIMIT 1) first,
                LATERAL (SELECT * FROM weir.log_entry
                         WHERE log_id = $1 AND position BETWEEN first.position AND greatest(first.position, $2 + $3)
                             AND bytes <= first.bytes + $4 OFFSET 0) entry
            ORDER BY entry.position""";

    /** The number is that of its last message, and the time is the database's, in milliseconds since 1970. */
    public record Entry(long last, long at, byte[] data) {}

    private StreamEntries() {}

    /**
     * Takes the turn of those streams that store messages, and gives their numbers by name. All take them in one order,
     * so transactions that append to several cannot deadlock.
     */
    public static Uni<Map<String, Long>> lock(SqlClient transaction, Collection<String> names) {
        return Sql.run(transaction, LOCK, (Object) names.toArray(String[]::new))
                .map(rows -> rows.stream()
                        .collect(Collectors.toMap(row -> row.getString("name"), row -> row.getLong("id"))));
    }

    /** Adds an entry of so many messages. It gives the number of the last, or nothing if the stream is gone. */
    public static Uni<Optional<Long>> append(SqlClient client, long stream, long messages, byte[] data) {
        return Sql.list(client, row -> row.getLong(0), APPEND, stream, messages, Sql.bytes(data))
                .map(last -> last.stream().findFirst());
    }

    /** The entries with about so many of the messages after this one. The first may also hold earlier ones. */
    public static Uni<List<Entry>> read(SqlClient client, long stream, long after, long most) {
        return Sql.list(
                client,
                row -> new Entry(row.getLong("position"), row.getLong("at"), Sql.bytes(row, "data")),
                READ,
                stream,
                after,
                most,
                BATCH.bytes());
    }
}
