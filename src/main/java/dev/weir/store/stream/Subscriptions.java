package dev.weir.store.stream;

import dev.weir.store.Sql;
import dev.weir.store.Transaction;
import dev.weir.store.collection.CollectionCatalog;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.List;
import java.util.Optional;

/** Each subscription's place in its stream. A worker's has no consumers: it moves on as the worker's inbox is filled. */
public final class Subscriptions {
    private static final String CREATE = """
            INSERT INTO weir.subscription (stream_id, name, worker_id, position)
            SELECT id, $2::text, $4::bigint, CASE WHEN $3 THEN trimmed ELSE position END
            FROM weir.stream JOIN weir.log USING (id)
            WHERE name = $1 AND ($4 IS NULL
                OR EXISTS (SELECT FROM weir.worker WHERE worker.id = $4 AND revision = $5 FOR SHARE))
            ON CONFLICT (stream_id, name) DO NOTHING""";
    private static final String FIND = """
            SELECT subscription.id, stream_id, subscription.position, log.position
            FROM weir.stream JOIN weir.log USING (id) JOIN weir.subscription ON stream_id = stream.id
            WHERE stream.name = $1 AND subscription.name = $2""";

    /** The worker is locked first, as its deletion does, so that the two cannot deadlock. */
    private static final String MOVE = """
            UPDATE weir.subscription SET position = $3
            WHERE id = $1 AND position = $2
                AND EXISTS (SELECT FROM weir.worker WHERE worker.id = $4 AND revision = $5 FOR KEY SHARE)""";

    private static final String AWAITED = """
            SELECT subscription.worker_id, stream.name
            FROM weir.subscription JOIN weir.worker ON worker.id = subscription.worker_id
                JOIN weir.stream ON stream.id = stream_id JOIN weir.log ON log.id = stream_id
            WHERE active AND (log.position > subscription.position
                OR (collection_id IS NOT NULL AND EXISTS (SELECT FROM weir.change WHERE change.stream_id = stream.id)))""";
    private static final String DROP_OTHERS = """
            DELETE FROM weir.subscription USING weir.stream
            WHERE worker_id = $1 AND stream.id = stream_id
                AND (stream.name, subscription.name) NOT IN (SELECT * FROM unnest($2::text[], $3::text[]))""";
    private static final String DESCRIBE = """
            SELECT backlog.id, stream.name AS stream, backlog.name, head - position AS unsent, bytes, expired,
                (SELECT count(*) FROM weir.unacknowledged WHERE subscription_id = backlog.id) AS unacknowledged,
                (SELECT name FROM weir.worker WHERE worker.id = worker_id AND active) AS worker,
                (SELECT min(type) FROM weir.living_consumer WHERE subscription_id = backlog.id) AS type,
                ARRAY(SELECT name FROM weir.living_consumer WHERE subscription_id = backlog.id ORDER BY id) AS consumers
            FROM weir.backlog JOIN weir.stream ON stream.id = stream_id
            WHERE stream_id = ANY ($1) ORDER BY stream.name, backlog.name""";

    /** A subscription, by its stream's name and its own. */
    public record Name(String stream, String name) {}

    /** One revision of a worker. What is done in its name is not done if the worker has changed since. */
    public record Subscriber(long worker, long revision) {}

    /** The position is the last message that was handed out, and the head is the last that there is. */
    public record Place(long id, long stream, long position, long head) {}

    /** A stream that has messages which an active worker has yet to take. */
    public record Awaited(long worker, String stream) {}

    /**
     * How a subscription stands.
     *
     * @param worker its worker, if that is active
     * @param type that of its consumers, if it has any
     */
    public record Status(
            long id,
            Name name,
            long unsent,
            long unacknowledged,
            long bytes,
            long expired,
            Optional<String> worker,
            Optional<Consumers.Type> type,
            List<String> consumers) {
        public long backlog() {
            return unsent + unacknowledged;
        }
    }

    private Subscriptions() {}

    /**
     * Makes a subscription unless it exists or its stream does not.
     *
     * @param watches whether the stream is a collection's change feed, which is made if the collection exists
     * @param fromEarliest whether it starts with the oldest message that is stored, and not with the next
     */
    public static Uni<Void> create(
            Pool pool, Name name, boolean watches, boolean fromEarliest, Optional<Subscriber> worker) {
        String opening = (watches ? CollectionCatalog.LOCK : "") + Retention.PAUSE;
        return Transaction.run(
                pool,
                opening,
                transaction -> transaction.use(client -> (watches
                                ? ChangeFeeds.watch(client, name.stream())
                                : Streams.keep(client, name.stream()))
                        .chain(() -> Sql.change(
                                client,
                                CREATE,
                                name.stream(),
                                name.name(),
                                fromEarliest,
                                worker.map(Subscriber::worker).orElse(null),
                                worker.map(Subscriber::revision).orElse(null)))));
    }

    public static Uni<Optional<Place>> find(SqlClient client, Name name) {
        return Sql.list(
                        client,
                        row -> new Place(row.getLong(0), row.getLong(1), row.getLong(2), row.getLong(3)),
                        FIND,
                        name.stream(),
                        name.name())
                .map(found -> found.stream().findFirst());
    }

    /** Moves a worker's subscription on. It gives false if it was not at that place any more, or the worker has changed. */
    public static Uni<Boolean> move(SqlClient transaction, Place from, long to, Subscriber subscriber) {
        return Sql.run(transaction, MOVE, from.id(), from.position(), to, subscriber.worker(), subscriber.revision())
                .map(rows -> rows.rowCount() == 1);
    }

    /** For all workers, in one cheap statement. Changes that have not reached their feed yet count too. */
    public static Uni<List<Awaited>> awaited(SqlClient client) {
        return Sql.list(client, row -> new Awaited(row.getLong(0), row.getString(1)), AWAITED);
    }

    /** Those of these streams. */
    public static Uni<List<Status>> describe(SqlClient client, List<Streams.Stored> streams) {
        return Sql.list(
                client,
                row -> new Status(
                        row.getLong("id"),
                        new Name(row.getString("stream"), row.getString("name")),
                        row.getLong("unsent"),
                        row.getLong("unacknowledged"),
                        row.getLong("bytes"),
                        row.getLong("expired"),
                        Optional.ofNullable(row.getString("worker")),
                        Optional.ofNullable(row.getString("type")).map(Consumers.Type::valueOf),
                        List.of(row.getArrayOfStrings("consumers"))),
                DESCRIBE,
                (Object) streams.stream().map(Streams.Stored::id).toArray(Long[]::new));
    }

    public static Uni<Void> delete(Pool pool, List<Status> subscriptions) {
        return Sql.change(pool, "DELETE FROM weir.subscription WHERE id = ANY ($1)", (Object)
                        subscriptions.stream().map(Status::id).toArray(Long[]::new))
                .chain(() -> ChangeFeeds.dropUnwatched(pool));
    }

    /** Deletes the worker's subscriptions, but for these. */
    public static Uni<Void> dropOthers(Pool pool, long worker, List<Name> kept) {
        return Sql.change(
                        pool,
                        DROP_OTHERS,
                        worker,
                        kept.stream().map(Name::stream).toArray(String[]::new),
                        kept.stream().map(Name::name).toArray(String[]::new))
                .chain(() -> ChangeFeeds.dropUnwatched(pool));
    }
}
