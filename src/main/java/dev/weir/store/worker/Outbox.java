package dev.weir.store.worker;

import dev.weir.store.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.UUID;

/**
 * The events that wait to be delivered, in order for each sink. Each gets its idempotency key as it is added. An
 * instance that has lost the lease finds none, and changes none.
 */
public final class Outbox {
    public static final int MOST_BYTES = 1024 * 1024;

    private static final String OWN =
            "worker_id = (SELECT worker_id FROM weir.lease WHERE worker_id = $1 AND token = $2)";

    private static final String ADD = """
            INSERT INTO weir.outbox (worker_id, sink, event)
            SELECT $1, sink, event FROM unnest($2::text[], $3::bytea[]) WITH ORDINALITY AS added (sink, event, n) ORDER BY n""";

    private static final String OLDEST = """
            SELECT id, key, attempts, event
            FROM (SELECT *, sum(octet_length(event)) OVER (ORDER BY id) - octet_length(event) AS before
                  FROM (SELECT * FROM weir.outbox WHERE %s AND sink = $3 AND id > $5 ORDER BY id LIMIT $4) oldest) sized
            WHERE before < %d
            ORDER BY id""".formatted(OWN, MOST_BYTES);

    private static final String BURY = """
            WITH buried AS (DELETE FROM weir.outbox WHERE %s AND %s RETURNING *)
            INSERT INTO weir.dead_letter (worker_id, stage, place, cause, key, event)
            SELECT worker_id, 'SINK', sink, $3, key, event FROM buried ORDER BY id""";

    public record Addition(String sink, byte[] event) {}

    /** The attempts are those that have failed so far. */
    public record Parcel(long id, UUID key, int attempts, byte[] event) {}

    private Outbox() {}

    public static Uni<Void> add(SqlClient client, long worker, List<Addition> additions) {
        if (additions.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        return Sql.change(
                client,
                ADD,
                worker,
                additions.stream().map(Addition::sink).toArray(String[]::new),
                additions.stream().map(addition -> Sql.bytes(addition.event())).toArray(Buffer[]::new));
    }

    public static Uni<List<Parcel>> oldest(SqlClient client, Lease lease, String sink, long after, long most) {
        return Sql.list(
                client,
                row -> new Parcel(
                        row.getLong("id"), row.getUUID("key"), row.getInteger("attempts"), Sql.bytes(row, "event")),
                OLDEST,
                lease.worker(),
                lease.token(),
                sink,
                most,
                after);
    }

    public static Uni<Long> size(SqlClient client, long worker) {
        return Sql.run(client, "SELECT count(*) FROM weir.outbox WHERE worker_id = $1", worker)
                .map(rows -> rows.iterator().next().getLong(0));
    }

    /** Gives those that were there to remove. */
    public static Uni<Set<Long>> remove(SqlClient client, Lease lease, String sink, Collection<Long> ids) {
        return ids.isEmpty()
                ? Uni.createFrom().item(Set.of())
                : Sql.list(
                                client,
                                row -> row.getLong(0),
                                "DELETE FROM weir.outbox WHERE " + OWN
                                        + " AND sink = $3 AND id = ANY ($4) RETURNING id",
                                lease.worker(),
                                lease.token(),
                                sink,
                                ids.toArray(Long[]::new))
                        .map(Set::copyOf);
    }

    public static Uni<Void> setAttempts(SqlClient client, Lease lease, String sink, List<Long> ids, int attempts) {
        return Sql.change(
                client,
                "UPDATE weir.outbox SET attempts = $5 WHERE " + OWN + " AND sink = $3 AND id = ANY ($4)",
                lease.worker(),
                lease.token(),
                sink,
                ids.toArray(Long[]::new),
                attempts);
    }

    /** Turns one parcel into a dead letter. */
    public static Uni<Void> bury(SqlClient client, Lease lease, String sink, long id, String cause) {
        return Sql.change(
                client,
                BURY.formatted(OWN, "sink = $4 AND id = $5"),
                lease.worker(),
                lease.token(),
                DeadLetters.storable(cause),
                sink,
                id);
    }

    /** Turns the parcels of sinks other than these into dead letters, if the lease is of the present revision. */
    public static Uni<Void> buryOthers(SqlClient client, Lease lease, List<String> sinks) {
        return Sql.change(
                client,
                BURY.formatted(OWN, "sink <> ALL ($4) AND (SELECT revision FROM weir.worker WHERE id = $1) = $5"),
                lease.worker(),
                lease.token(),
                "the sink was removed from the worker",
                sinks.toArray(String[]::new),
                lease.revision());
    }
}
