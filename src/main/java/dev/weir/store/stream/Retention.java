package dev.weir.store.stream;

import dev.weir.store.Schema;
import dev.weir.store.Series;
import dev.weir.store.Sql;
import dev.weir.store.Transaction;
import dev.weir.store.log.Logs;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What streams forget. A message stays while a subscription needs it, up to its time to live; an active worker's needs
 * it for longer. The newest stay in any case, for readers and for new subscriptions.
 */
public final class Retention {
    /** How a transaction starts during which nothing may be trimmed. */
    static final String PAUSE = "SELECT pg_advisory_xact_lock_shared(" + Schema.LOCK_SPACE + ", -2);";

    private static final String TURN = "SELECT pg_try_advisory_xact_lock(" + Schema.LOCK_SPACE + ", -2)";
    private static final Logs.Limit NEWEST = new Logs.Limit(10_000, 16 * 1024 * 1024);

    /** The time before which the messages of the row {@code stream} have expired. */
    private static final String EXPIRY = """
            (SELECT weir.now()) - 1000 * (SELECT seconds FROM weir.stream_ttl WHERE global = starts_with(stream.name, 'c8globals.'))""";

    /** The last message of the row {@code stream} that comes before the first entry to pass a test. */
    private static final String LAST_BEFORE = """
            (SELECT max(position) FROM weir.log_entry WHERE log_id = stream.id AND position < coalesce(
                (SELECT position FROM weir.log_entry entry WHERE log_id = stream.id AND %s ORDER BY position LIMIT 1),
                9223372036854775807))""";

    private static final String BEHIND = """
            SELECT backlog.id, stream.name, backlog.name, last
            FROM weir.backlog JOIN weir.stream ON stream.id = stream_id, LATERAL (SELECT %s AS last) old
            WHERE settled < head AND settled < last AND %s""";
    private static final String OUTLIVED = BEHIND.formatted(
            LAST_BEFORE.formatted("entry.at >= " + EXPIRY),
            "NOT EXISTS (SELECT FROM weir.worker WHERE worker.id = worker_id AND active)");
    private static final String OLDER =
            BEHIND.formatted(LAST_BEFORE.formatted("entry.at > (SELECT weir.now()) - $2"), "backlog.id = ANY ($1)");
    private static final String SKIP = """
            WITH dropped AS (DELETE FROM weir.unacknowledged WHERE subscription_id = $1 AND message <= $2 RETURNING 1),
            lost AS (SELECT greatest(0, $2 - position) + (SELECT count(*) FROM dropped) AS messages
                     FROM weir.subscription WHERE id = $1)
            UPDATE weir.subscription SET position = greatest(position, $2), expired = expired + messages
            FROM lost WHERE id = $1 RETURNING messages""";
    private static final String TRIMMABLE = """
            SELECT id, last FROM weir.stream JOIN weir.log USING (id),
                LATERAL (SELECT least(coalesce(%s, 0), (SELECT min(settled) FROM weir.backlog WHERE stream_id = stream.id)) AS last) old
            WHERE log.position > trimmed AND last > trimmed""".formatted(LAST_BEFORE.formatted(
            "entry.position > log.position - %d AND entry.bytes > log.bytes - %d AND entry.at >= %s"
                    .formatted(NEWEST.events(), NEWEST.bytes(), EXPIRY)));
    private static final String TRIM = """
            WITH gone AS (DELETE FROM weir.log_entry WHERE log_id = $1 AND position <= $2 RETURNING position)
            UPDATE weir.stream SET trimmed = (SELECT max(position) FROM gone) WHERE id = $1 AND EXISTS (TABLE gone)""";

    /** The messages that a subscription has lost. */
    public record Loss(Subscriptions.Name subscription, long messages) {}

    private record Behind(long id, Subscriptions.Name name, long last) {
        static Behind of(Row row) {
            return new Behind(
                    row.getLong(0), new Subscriptions.Name(row.getString(1), row.getString(2)), row.getLong(3));
        }
    }

    private Retention() {}

    public static Uni<Long> timeToLive(SqlClient client, boolean global) {
        return Sql.list(client, row -> row.getLong(0), "SELECT seconds FROM weir.stream_ttl WHERE global = $1", global)
                .map(seconds -> seconds.get(0));
    }

    /** For the global streams or for the others, or else for all. */
    public static Uni<Void> setTimeToLive(SqlClient client, Optional<Boolean> global, long seconds) {
        return Sql.change(
                client,
                "UPDATE weir.stream_ttl SET seconds = $1 WHERE global = coalesce($2, global)",
                seconds,
                global.orElse(null));
    }

    /** Takes the messages that are past their time to live out of the backlogs. */
    public static Uni<List<Loss>> expire(Pool pool) {
        return Sql.list(pool, Behind::of, OUTLIVED).chain(behind -> skip(pool, behind));
    }

    /** Takes the messages of at least this age out of these backlogs. */
    public static Uni<List<Loss>> expire(Pool pool, List<Subscriptions.Status> subscriptions, Duration age) {
        return Sql.list(
                        pool,
                        Behind::of,
                        OLDER,
                        subscriptions.stream().map(Subscriptions.Status::id).toArray(Long[]::new),
                        age.toMillis())
                .chain(behind -> skip(pool, behind));
    }

    private static Uni<List<Loss>> skip(Pool pool, List<Behind> subscriptions) {
        return Multi.createFrom()
                .iterable(subscriptions)
                .onItem()
                .transformToUniAndConcatenate(behind -> Consumers.inTurn(
                        pool,
                        behind.id(),
                        client -> Sql.list(
                                client,
                                row -> new Loss(behind.name(), row.getLong(0)),
                                SKIP,
                                behind.id(),
                                behind.last())))
                .onItem()
                .transformToIterable(losses -> losses)
                .collect()
                .asList();
    }

    /** Deletes the entries that need not stay, unless another instance is at it. */
    public static Uni<Void> trim(Pool pool) {
        return Transaction.run(
                pool,
                "",
                transaction -> transaction.use(client -> Sql.list(client, row -> row.getBoolean(0), TURN)
                        .chain(ours ->
                                ours.get(0) ? trimAll(client) : Uni.createFrom().voidItem())));
    }

    private static Uni<Void> trimAll(SqlClient transaction) {
        return Sql.run(transaction, TRIMMABLE)
                .chain(rows -> Series.inTurn(
                        rows, row -> Sql.change(transaction, TRIM, row.getLong("id"), row.getLong("last"))));
    }
}
