package dev.weir.store.worker;

import dev.weir.store.Notifications;
import dev.weir.store.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The events that failed, each with its cause. */
public final class DeadLetters {
    private static final String ADD = """
            INSERT INTO weir.dead_letter (worker_id, stage, place, cause, event)
            SELECT $1, stage, place, cause, event
            FROM unnest($2::text[], $3::text[], $4::text[], $5::bytea[]) WITH ORDINALITY AS added (stage, place, cause, event, n)
            ORDER BY n""";

    private static final String SOME = """
            SELECT id, at, stage, place, cause, event
            FROM (SELECT *, sum(octet_length(event)) OVER (ORDER BY id) - octet_length(event) AS before
                  FROM (SELECT * FROM weir.dead_letter WHERE worker_id = $1 AND id BETWEEN $2 AND $3
                            AND ($5::text[] IS NULL OR stage <> 'SINK' OR place = ANY ($5))
                        ORDER BY id LIMIT $4 %s) oldest) sized
            WHERE before < 4194304 ORDER BY id""";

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
        return some(client, "", worker, after + 1, Long.MAX_VALUE, most, null);
    }

    /** The oldest of those with ids from first to last, locked for {@link #release}. Those of other sinks are left out. */
    public static Uni<List<Kept>> lock(SqlClient transaction, long worker, long first, long last, List<String> sinks) {
        return some(transaction, "FOR UPDATE", worker, first, last, 1000, sinks.toArray(String[]::new));
    }

    /** Removes them, and puts those of sinks back into the outbox under their first keys. */
    public static Uni<Void> release(SqlClient transaction, long worker, List<Long> ids) {
        return Sql.change(transaction, RELEASE, worker, ids.toArray(Long[]::new));
    }

    /** Gives how many had ids from first to last. */
    public static Uni<Long> delete(SqlClient client, long worker, long first, long last) {
        return Sql.run(
                        client,
                        "DELETE FROM weir.dead_letter WHERE worker_id = $1 AND id BETWEEN $2 AND $3",
                        worker,
                        first,
                        last)
                .map(rows -> (long) rows.rowCount());
    }

    /** The greatest id, or 0. */
    public static Uni<Long> newest(SqlClient client, long worker) {
        return Sql.run(client, "SELECT coalesce(max(id), 0) FROM weir.dead_letter WHERE worker_id = $1", worker)
                .map(rows -> rows.iterator().next().getLong(0));
    }

    private static Uni<List<Kept>> some(
            SqlClient client,
            String locking,
            long worker,
            long first,
            long last,
            long most,
            String @Nullable [] sinks) {
        return Sql.list(
                client,
                row -> new Kept(
                        row.getLong("id"),
                        row.getOffsetDateTime("at").toInstant(),
                        new DeadLetter(
                                Stage.valueOf(row.getString("stage")),
                                row.getString("place"),
                                row.getString("cause"),
                                Sql.bytes(row, "event"))),
                SOME.formatted(locking),
                worker,
                first,
                last,
                most,
                sinks);
    }

    static String storable(String cause) {
        return cause.replace("\0", "\\u0000");
    }
}
