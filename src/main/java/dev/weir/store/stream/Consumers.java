package dev.weir.store.stream;

import dev.weir.store.Sql;
import dev.weir.store.Transaction;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The consumers of subscriptions, on all instances, and the messages that they have yet to acknowledge. All changes
 * to one subscription take turns on its row.
 */
public final class Consumers {
    private static final String EVICT = """
            DELETE FROM weir.consumer WHERE subscription_id = $1
                AND (id NOT IN (SELECT id FROM weir.living_consumer WHERE subscription_id = $1)
                    OR (name = $2 AND type = $3 AND type <> 'SHARED'))""";
    private static final String JOIN = """
            INSERT INTO weir.consumer (subscription_id, name, type, instance)
            SELECT id, $2::text, $3::text, $4::text FROM weir.subscription
            WHERE id = $1
                AND NOT EXISTS (SELECT FROM weir.consumer WHERE subscription_id = $1 AND (type <> $3 OR type = 'EXCLUSIVE'))
            RETURNING id""";
    private static final String LOOK = """
            WITH clock AS MATERIALIZED (SELECT weir.now()),
            peers AS (SELECT id FROM weir.living_consumer WHERE subscription_id = $1
                      UNION SELECT id FROM weir.consumer WHERE id = $2),
            open AS (SELECT *, due - (TABLE clock) AS wait FROM weir.unacknowledged WHERE subscription_id = $1)
            SELECT subscription.position, log.position AS head, ARRAY(TABLE peers ORDER BY id) AS peers,
                (SELECT count(*) FROM open WHERE consumer_id = $2 AND wait > 0) AS held,
                (SELECT min(wait) FROM open WHERE wait > 0) AS wait,
                ARRAY(SELECT message FROM open WHERE wait <= 0 OR consumer_id NOT IN (TABLE peers)
                      ORDER BY message LIMIT %d) AS returned
            FROM weir.subscription JOIN weir.log ON log.id = stream_id
            WHERE subscription.id = $1 AND $2 IN (TABLE peers)""".formatted(StreamEntries.BATCH.events());
    private static final String HAND_OUT = """
            WITH moved AS (
                UPDATE weir.subscription SET position = greatest(position, (SELECT max(n) FROM unnest($3::bigint[]) n))
                WHERE id = $1)
            INSERT INTO weir.unacknowledged (subscription_id, message, consumer_id, due)
            SELECT $1, unnest($3::bigint[]), $2::bigint, coalesce(weir.now() + nullif($4::bigint, 0), %d)
            ON CONFLICT (subscription_id, message) DO UPDATE
                SET consumer_id = $2, due = excluded.due, redeliveries = unacknowledged.redeliveries + 1
            RETURNING message, redeliveries""".formatted(Long.MAX_VALUE);
    private static final String ACKNOWLEDGE = """
            DELETE FROM weir.unacknowledged WHERE subscription_id = $1 AND (message = ANY ($2) OR message <= $3)""";
    private static final String GIVE_BACK = """
            UPDATE weir.unacknowledged SET consumer_id = NULL, due = weir.now() + $4
            WHERE subscription_id = $1 AND consumer_id = $2 AND ($3::bigint[] IS NULL OR message = ANY ($3))""";

    /** How the consumers of one subscription divide its messages. The names are stored. */
    public enum Type {
        /** There is only one. */
        EXCLUSIVE,
        /** Each message goes to one of them. */
        SHARED,
        /** All go to the one that came first. */
        FAILOVER
    }

    public record Seat(long stream, long subscription, long consumer) {}

    /**
     * A subscription, as one of its consumers finds it.
     *
     * @param peers all that are connected, oldest first
     * @param held how many messages this one has yet to acknowledge
     * @param returned the first of the messages that are to be handed out again
     * @param nextReturn how long it is until one more is
     */
    public record Outlook(
            long position,
            long head,
            List<Long> peers,
            long held,
            List<Long> returned,
            Optional<Duration> nextReturn) {}

    private Consumers() {}

    /** Runs statements while nothing else changes the subscription. */
    public static <T> Uni<T> inTurn(Pool pool, long subscription, Function<SqlClient, Uni<T>> statements) {
        String opening = "SELECT FROM weir.subscription WHERE id = " + subscription + " FOR NO KEY UPDATE;";
        return Transaction.run(pool, opening, transaction -> transaction.use(statements::apply));
    }

    /**
     * Adds a consumer, unless those that are there shut it out. Unless they share, it takes the place of one with its
     * name, whose connection may have been cut unnoticed.
     */
    public static Uni<Optional<Seat>> join(
            Pool pool, Subscriptions.Place place, String name, Type type, String instance) {
        return inTurn(
                        pool,
                        place.id(),
                        client -> Sql.change(client, EVICT, place.id(), name, type.name())
                                .chain(() -> Sql.list(
                                        client,
                                        row -> new Seat(place.stream(), place.id(), row.getLong(0)),
                                        JOIN,
                                        place.id(),
                                        name,
                                        type.name(),
                                        instance)))
                .map(seats -> seats.stream().findFirst());
    }

    /** What it has not acknowledged goes to the others. */
    public static Uni<Void> leave(SqlClient client, Seat seat) {
        return Sql.change(client, "DELETE FROM weir.consumer WHERE id = $1", seat.consumer());
    }

    /** It gives nothing if the consumer has lost its seat. */
    public static Uni<Optional<Outlook>> look(SqlClient client, Seat seat) {
        return Sql.list(
                        client,
                        row -> new Outlook(
                                row.getLong("position"),
                                row.getLong("head"),
                                List.of(row.getArrayOfLongs("peers")),
                                row.getLong("held"),
                                List.of(row.getArrayOfLongs("returned")),
                                Optional.ofNullable(row.getLong("wait")).map(Duration::ofMillis)),
                        LOOK,
                        seat.subscription(),
                        seat.consumer())
                .map(found -> found.stream().findFirst());
    }

    /**
     * Records that the consumer has these messages, and gives how often each was handed out before.
     *
     * @param patience after how long they are handed out again; zero for never
     */
    public static Uni<Map<Long, Integer>> handOut(
            SqlClient transaction, Seat seat, List<Long> messages, Duration patience) {
        return Sql.run(
                        transaction,
                        HAND_OUT,
                        seat.subscription(),
                        seat.consumer(),
                        messages.toArray(Long[]::new),
                        patience.toMillis())
                .map(rows -> rows.stream().collect(Collectors.toMap(row -> row.getLong(0), row -> row.getInteger(1))));
    }

    /** These messages are done with, as are all that were handed out up to that one. */
    public static Uni<Void> acknowledge(SqlClient transaction, Seat seat, Collection<Long> messages, long upTo) {
        return Sql.change(transaction, ACKNOWLEDGE, seat.subscription(), messages.toArray(Long[]::new), upTo);
    }

    /** These messages are handed out again after the delay. */
    public static Uni<Void> giveBack(SqlClient transaction, Seat seat, Collection<Long> messages, Duration delay) {
        return messages.isEmpty()
                ? Uni.createFrom().voidItem()
                : Sql.change(
                        transaction,
                        GIVE_BACK,
                        seat.subscription(),
                        seat.consumer(),
                        messages.toArray(Long[]::new),
                        delay.toMillis());
    }

    public static Uni<Void> giveAllBack(SqlClient transaction, Seat seat) {
        return Sql.change(transaction, GIVE_BACK, seat.subscription(), seat.consumer(), null, 0L);
    }
}
