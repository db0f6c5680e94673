package dev.weir.store.worker;

import dev.weir.store.Notifications;
import dev.weir.store.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.time.Instant;
import java.util.List;

/** The events that failed, each with its cause. A split worker's are listed and deleted as one, but kept by partition. */
public final class DeadLetters {
    private static final String ADD = """
            INSERT INTO weir.dead_letter (worker_id, stage, place, cause, event)
            SELECT $1, stage, place, cause, event
            FROM unnest($2::text[], $3::text[], $4::text[], $5::bytea[]) WITH ORDINALITY AS added (stage, place, cause, event, n)
            ORDER BY n""";

    /** A worker and its partitions. The ids of all their dead letters are of one sequence. */
    private static final String FAMILY = "SELECT id FROM weir.worker WHERE id = $1 OR whole_id = $1";

    private static final String SOME = """
            SELECT id, at, stage, place, cause, event
            FROM (SELECT *, sum(octet_length(event)) OVER (ORDER BY id) - octet_length(event) AS before
                  FROM (%s) oldest) sized
            WHERE before < 4194304 ORDER BY id""";

    private static final String LIST = SOME.formatted("""
            SELECT letter.* FROM (%s) member, LATERAL (
                SELECT * FROM weir.dead_letter WHERE worker_id = member.id AND id > $2 ORDER BY id LIMIT $3) letter
            ORDER BY letter.id LIMIT $3""".formatted(FAMILY));

    private static final String LOCK = SOME.formatted("""
            SELECT * FROM weir.dead_letter
            WHERE worker_id = $1 AND id BETWEEN $2 AND $3 AND (stage <> 'SINK' OR place = ANY ($4))
            ORDER BY id LIMIT 1000 FOR UPDATE""");

    private static final String DELETE =
            "DELETE FROM weir.dead_letter WHERE worker_id IN (" + FAMILY + ") AND id BETWEEN $2 AND $3";

    private static final String NEWEST = """
            SELECT coalesce(max((SELECT max(id) FROM weir.dead_letter WHERE worker_id = member.id)), 0)
            FROM (%s) member""".formatted(FAMILY);

    private static final String RELEASE = """
            WITH released AS (DELETE FROM weir.dead_letter WHERE worker_id = $1 AND id = ANY ($2) RETURNING *),
                 resent AS (INSERT INTO weir.outbox (worker_id, sink, key, event)
                            SELECT worker_id, place, key, event FROM released WHERE stage = 'SINK' ORDER BY id
                            RETURNING id)
            SELECT %s FROM resent LIMIT 1""".formatted(Notifications.send(Notifications.OUTBOX));

    /** Where an event failed. The names are stored. */
    public enum Stage {
        /** A source brought a message that its mapping cannot read. */
        SOURCE,
        /** It was accepted, but does not fit the worker's present definition. */
        INBOX,
        QUERY,
        SINK
    }

    /** The place is the name of the source, the stream, the query or the sink. */
    public record DeadLetter(Stage stage, String place, String cause, byte[] event) {}

    public record Kept(long id, Instant at, DeadLetter letter) {}

    private DeadLetters() {}

    public static Uni<Void> add(SqlClient client, long worker, List<DeadLetter> letters) {
        if (letters.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        return Sql.change(
                client,
                ADD,
                worker,
                letters.stream().map(letter -> letter.stage().name()).toArray(String[]::new),
                letters.stream().map(DeadLetter::place).toArray(String[]::new),
                letters.stream().map(letter -> storable(letter.cause())).toArray(String[]::new),
                letters.stream().map(letter -> Sql.bytes(letter.event())).toArray(Buffer[]::new));
    }

    /** Oldest first, and fewer than asked if they are large. */
    public static Uni<List<Kept>> list(SqlClient client, long worker, long after, long most) {
        return Sql.list(client, DeadLetters::kept, LIST, worker, after, most);
    }

    /** The oldest of those with ids from first to last, locked for {@link #release}. Those of other sinks are left out. */
    public static Uni<List<Kept>> lock(SqlClient transaction, long worker, long first, long last, List<String> sinks) {
        return Sql.list(transaction, DeadLetters::kept, LOCK, worker, first, last, sinks.toArray(String[]::new));
    }

    /** Removes them, and puts those of sinks back into the outbox under their first keys. */
    public static Uni<Void> release(SqlClient transaction, long worker, List<Long> ids) {
        return Sql.change(transaction, RELEASE, worker, ids.toArray(Long[]::new));
    }

    /** Gives how many had ids from first to last. */
    public static Uni<Long> delete(SqlClient client, long worker, long first, long last) {
        return Sql.run(client, DELETE, worker, first, last).map(rows -> (long) rows.rowCount());
    }

    /** The greatest id, or 0. */
    public static Uni<Long> newest(SqlClient client, long worker) {
        return Sql.run(client, NEWEST, worker)
                .map(rows -> rows.iterator().next().getLong(0));
    }

    private static Kept kept(Row row) {
        return new Kept(
                row.getLong("id"),
                row.getOffsetDateTime("at").toInstant(),
                new DeadLetter(
                        Stage.valueOf(row.getString("stage")),
                        row.getString("place"),
                        row.getString("cause"),
                        Sql.bytes(row, "event")));
    }

    static String storable(String cause) {
        return cause.replace("\0", "\\u0000");
    }
}
