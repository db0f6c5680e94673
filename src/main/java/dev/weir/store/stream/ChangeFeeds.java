package dev.weir.store.stream;

import dev.weir.store.Series;
import dev.weir.store.Sql;
import dev.weir.store.Transaction;
import dev.weir.store.catalog.WorkerCatalog;
import dev.weir.store.collection.CollectionCatalog;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.List;

/**
 * The streams that hold the changes of collections. A collection has triggers only while its feed has a subscription.
 * They stage each change in the writer's transaction, and Weir moves those that have committed into the feed.
 */
public final class ChangeFeeds {
    /** The table, the arguments. */
    private static final String WATCH = """
            CREATE TRIGGER feed_insert AFTER INSERT ON %1$s REFERENCING NEW TABLE changed EXECUTE FUNCTION weir.stage_changes(%2$s);
            CREATE TRIGGER feed_update AFTER UPDATE ON %1$s REFERENCING NEW TABLE changed EXECUTE FUNCTION weir.stage_changes(%2$s);
            CREATE TRIGGER feed_delete AFTER DELETE ON %1$s REFERENCING OLD TABLE changed EXECUTE FUNCTION weir.stage_changes(%2$s);
            CREATE TRIGGER feed_truncate BEFORE TRUNCATE ON %1$s EXECUTE FUNCTION weir.stage_changes(%2$s);""";

    private static final String UNWATCH = """
            DROP TRIGGER feed_insert ON %1$s; DROP TRIGGER feed_update ON %1$s;
            DROP TRIGGER feed_delete ON %1$s; DROP TRIGGER feed_truncate ON %1$s;""";
    private static final String UNWATCHED = """
            SELECT id, collection_id FROM weir.stream
            WHERE collection_id IS NOT NULL AND NOT EXISTS (SELECT FROM weir.subscription WHERE stream_id = stream.id)""";
    private static final String WAITING = """
            SELECT name FROM weir.stream
            WHERE collection_id IS NOT NULL AND EXISTS (SELECT FROM weir.change WHERE stream_id = stream.id)""";
    private static final String TAKE = """
            WITH taken AS (
                DELETE FROM weir.change WHERE stream_id = $1 AND id = ANY (ARRAY(
                    SELECT id FROM (
                        SELECT id, sum(size) OVER (ORDER BY id) - size AS before
                        FROM (SELECT id, octet_length(document) AS size FROM weir.change
                              WHERE stream_id = $1 ORDER BY id LIMIT %d) oldest) sized
                    WHERE before < %d))
                RETURNING *)
            SELECT operation, key, document FROM taken ORDER BY id""".formatted(StreamEntries.BATCH.events(), StreamEntries.BATCH.bytes());

    /** The operation is INSERT, UPDATE or DELETE. A deleted document is as it last was. */
    public record Change(String operation, String key, String document) {}

    private ChangeFeeds() {}

    /** Makes the collection's feed, unless it has one or does not exist. The caller holds {@link CollectionCatalog#LOCK}. */
    static Uni<Void> watch(SqlClient transaction, String collection) {
        return CollectionCatalog.find(transaction, WorkerCatalog.FABRIC, collection)
                .chain(found -> Series.inTurn(
                        found.stream().toList(),
                        id -> Streams.insert(transaction, collection, true, id)
                                .chain(made -> made.isEmpty()
                                        ? Uni.createFrom().voidItem()
                                        : Sql.script(
                                                transaction,
                                                WATCH.formatted(
                                                        CollectionCatalog.table(id),
                                                        made.get() + ", " + Sql.literal(collection))))));
    }

    /** Deletes the feeds that have no subscription. Each has a transaction of its own, since it locks the collection. */
    static Uni<Void> dropUnwatched(Pool pool) {
        return Sql.list(pool, row -> row.getLong("id"), UNWATCHED)
                .chain(feeds -> Series.inTurn(
                        feeds,
                        feed -> Transaction.run(
                                pool,
                                CollectionCatalog.LOCK,
                                transaction -> transaction.use(client -> dropIfUnwatched(client, feed)))));
    }

    private static Uni<Void> dropIfUnwatched(SqlClient transaction, long feed) {
        return Sql.list(
                        transaction,
                        row -> CollectionCatalog.table(row.getLong("collection_id")),
                        UNWATCHED + " AND id = $1",
                        feed)
                .chain(tables -> tables.isEmpty()
                        ? Uni.createFrom().voidItem()
                        : Sql.script(transaction, UNWATCH.formatted(tables.get(0)))
                                .chain(() -> Streams.delete(transaction, feed)));
    }

    /** The names of the feeds that have changes staged. */
    public static Uni<List<String>> waiting(SqlClient client) {
        return Sql.list(client, row -> row.getString(0), WAITING);
    }

    /** Removes the oldest staged changes, for the caller to append. The caller has locked the feed. */
    public static Uni<List<Change>> take(SqlClient transaction, long feed) {
        return Sql.list(
                transaction, row -> new Change(row.getString(0), row.getString(1), row.getString(2)), TAKE, feed);
    }
}
