package dev.weir.runtime.outbox;

import dev.weir.runtime.loop.Pump;
import dev.weir.store.worker.Lease;
import dev.weir.store.worker.Outbox;
import dev.weir.store.worker.Outbox.Parcel;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * One sink's way through its outbox. It reads on from the last parcel delivered, and strikes those off only now and
 * then, so that a busy sink seldom waits for a commit or passes over dead rows. It is for one caller at a time.
 */
final class Parcels {
    /** For so long a delivered parcel may stay, and be repeated after a crash. */
    private static final Duration LONGEST_STAY = Duration.ofMillis(100);

    private final Pool pool;
    private final Lease lease;
    private final String sink;
    private final List<Long> delivered = new ArrayList<>();

    /** A replayed dead letter may commit behind this, so it goes back to the start whenever parcels are struck off. */
    private long after;

    private Instant strikeOffAt = Instant.MAX;

    Parcels(Pool pool, Lease lease, String sink) {
        this.pool = pool;
        this.lease = lease;
        this.sink = sink;
    }

    /** The oldest that are yet to be delivered. */
    Uni<List<Parcel>> next(int most) {
        return (Instant.now().isAfter(strikeOffAt)
                        ? strikeOff()
                        : Uni.createFrom().voidItem())
                .chain(() -> Outbox.oldest(pool, lease, sink, after, most));
    }

    /** How long the caller may leave it alone, if nothing is added. */
    Duration rest() {
        return delivered.isEmpty() ? Pump.UNTIL_WOKEN : Duration.between(Instant.now(), strikeOffAt);
    }

    /** Unless these are the first of those that it gave, the caller must go on to {@link #strikeOff}. */
    void markDelivered(List<Long> ids) {
        if (delivered.isEmpty() && !ids.isEmpty()) {
            strikeOffAt = Instant.now().plus(LONGEST_STAY);
        }
        delivered.addAll(ids);
        ids.forEach(id -> after = Math.max(after, id));
    }

    /** If this fails, {@link #next} tries it again first. */
    Uni<Void> strikeOff() {
        strikeOffAt = Instant.MIN;
        return Outbox.remove(pool, lease, sink, delivered).replaceWithVoid().invoke(() -> {
            delivered.clear();
            after = 0;
            strikeOffAt = Instant.MAX;
        });
    }
}
