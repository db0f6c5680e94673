package dev.weir.store.worker;

import static java.util.Objects.requireNonNullElse;

import dev.weir.store.Sql;
import dev.weir.store.StoreException;
import io.smallrye.mutiny.Uni;
import io.vertx.core.json.JsonObject;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How far each source has come, or each portion of a split worker's source. Only its newest listener can move it on. */
public final class Bookmarks {
    /** A portion starts from where its source was before the worker was split. */
    private static final String OPEN = """
            INSERT INTO weir.bookmark (worker_id, source, portion)
            SELECT id, $3, $4 FROM weir.worker JOIN weir.lease ON worker_id = id
            WHERE id = $1 AND worker.revision = $2 AND token = coalesce($5, token) FOR SHARE OF worker
            ON CONFLICT (worker_id, source, portion) DO UPDATE SET listener = bookmark.listener + 1, sequence = 0
            RETURNING listener, marks,
                (SELECT marks FROM weir.bookmark WHERE (worker_id, source, portion) = ($1, $3, '')) AS inherited""";
    /** The worker is locked first, as its deletion does, so that the two cannot deadlock. */
    private static final String LOCK = """
            SELECT sequence FROM weir.bookmark
            WHERE worker_id = (SELECT id FROM weir.worker WHERE id = $1 FOR KEY SHARE)
                AND source = $2 AND portion = $3 AND listener = $4
            FOR UPDATE""";

    private static final String MOVE =
            "UPDATE weir.bookmark SET sequence = $4, marks = marks || $5 WHERE worker_id = $1 AND source = $2 AND portion = $3";

    /** One listener's right to commit, and the marks as it found them. */
    public record Place(long worker, String source, String portion, long listener, Map<String, String> marks) {}

    private Bookmarks() {}

    /** Shuts out all earlier listeners. It fails with {@link StoreException} if the lease is lost. */
    public static Uni<Place> open(SqlClient client, Lease lease, String source) {
        return open(client, lease.worker(), lease.revision(), source, "", lease.token());
    }

    /** Shuts out the portion's earlier listeners. It fails with {@link StoreException} if the worker has changed. */
    public static Uni<Place> openPortion(SqlClient client, long worker, long revision, String source, String portion) {
        return open(client, worker, revision, source, portion, null);
    }

    private static Uni<Place> open(
            SqlClient client, long worker, long revision, String source, String portion, @Nullable Long token) {
        return Sql.list(
                        client,
                        row -> new Place(worker, source, portion, row.getLong("listener"), marks(row)),
                        OPEN,
                        worker,
                        revision,
                        source,
                        portion,
                        token)
                .map(Bookmarks::only);
    }

    /**
     * Records a listener's numbered commit. It gives false if an earlier try, whose outcome was never heard, has
     * done so. It fails with {@link StoreException} if there is a newer listener.
     */
    public static Uni<Boolean> move(SqlClient transaction, Place place, long sequence, Map<String, String> marks) {
        return Sql.list(
                        transaction,
                        row -> row.getLong(0) < sequence,
                        LOCK,
                        place.worker(),
                        place.source(),
                        place.portion(),
                        place.listener())
                .map(Bookmarks::only)
                .call(isNew -> Sql.change(
                        transaction,
                        MOVE,
                        place.worker(),
                        place.source(),
                        place.portion(),
                        sequence,
                        new JsonObject(new HashMap<>(marks))));
    }

    private static Map<String, String> marks(Row row) {
        JsonObject stored = requireNonNullElse(row.getJsonObject("inherited"), new JsonObject())
                .mergeIn(row.getJsonObject("marks"));
        return stored.fieldNames().stream().collect(Collectors.toUnmodifiableMap(name -> name, stored::getString));
    }

    private static <T> T only(List<T> rows) {
        return rows.stream().findFirst().orElseThrow(() -> new StoreException("the worker was changed or taken over"));
    }
}
