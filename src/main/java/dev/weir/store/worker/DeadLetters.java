package dev.weir.store.worker;

import dev.weir.store.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.time.Instant;
import java.util.List;

/** The events that failed, each with its cause. */
public final class DeadLetters {
    private static final String ADD = """
            INSERT INTO weir.dead_letter (worker_id, stage, place, cause, event)
            SELECT $1, stage, place, cause, event
            FROM unnest($2::text[], $3::text[], $4::text[], $5::bytea[]) WITH ORDINALITY AS added (stage, place, cause, event, n)
            ORDER BY n""";

    /** Where an event failed. The names are stored. */
    public enum Stage {
        /** It was accepted, but does not fit the worker's present definition. */
        INBOX,
        QUERY,
        SINK
    }

    /** The place is the name of the stream, the query or the sink. */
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

    /** Oldest first. */
    public static Uni<List<Kept>> list(SqlClient client, long worker, long after, long most) {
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
                "SELECT id, at, stage, place, cause, event FROM weir.dead_letter WHERE worker_id = $1 AND id > $2 ORDER BY id LIMIT $3",
                worker,
                after,
                most);
    }

    static String storable(String cause) {
        return cause.replace("\0", "\\u0000");
    }
}
