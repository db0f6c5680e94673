package dev.weir.store.worker;

import dev.weir.store.Sql;
import dev.weir.store.StoreException;
import io.smallrye.mutiny.Uni;
import io.vertx.core.json.JsonObject;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** How far each source has come. Only its newest listener can move it on. */
public final class Bookmarks {
    private static final String OPEN = """
            INSERT INTO weir.bookmark (worker_id, source) SELECT worker_id, $3 FROM weir.lease WHERE worker_id = $1 AND token = $2
            ON CONFLICT (worker_id, source) DO UPDATE SET listener = bookmark.listener + 1, sequence = 0
            RETURNING listener, marks""";
    /** The worker is locked first, as its deletion does, so that the two cannot deadlock. */
    private static final String LOCK = """
            SELECT sequence FROM weir.bookmark
            WHERE worker_id = (SELECT id FROM weir.worker WHERE id = $1 FOR KEY SHARE) AND source = $2 AND listener = $3
            FOR UPDATE""";

    private static final String MOVE =
            "UPDATE weir.bookmark SET sequence = $3, marks = marks || $4 WHERE worker_id = $1 AND source = $2";

    /** One listener's right to commit, and the marks as it found them. */
    public record Place(long worker, String source, long listener, Map<String, String> marks) {}

    private Bookmarks() {}

    /** Shuts out all earlier listeners. It fails with {@link StoreException} if the lease is lost. */
    public static Uni<Place> open(SqlClient client, Lease lease, String source) {
        return Sql.list(
                        client,
                        row -> new Place(
                                lease.worker(), source, row.getLong("listener"), marks(row.getJsonObject("marks"))),
                        OPEN,
                        lease.worker(),
                        lease.token(),
                        source)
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
                        place.listener())
                .map(Bookmarks::only)
                .call(isNew -> Sql.change(
                        transaction,
                        MOVE,
                        place.worker(),
                        place.source(),
                        sequence,
                        new JsonObject(new HashMap<>(marks))));
    }

    private static Map<String, String> marks(JsonObject stored) {
        return stored.fieldNames().stream().collect(Collectors.toUnmodifiableMap(name -> name, stored::getString));
    }

    private static <T> T only(List<T> rows) {
        return rows.stream().findFirst().orElseThrow(() -> new StoreException("the worker was changed or taken over"));
    }
}
