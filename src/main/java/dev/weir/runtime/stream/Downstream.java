package dev.weir.runtime.stream;

import dev.weir.connector.stream.EpochSink;
import dev.weir.runtime.metrics.Trouble;
import dev.weir.store.stream.Streams;
import dev.weir.store.worker.Lease;
import dev.weir.streamql.plan.WorkerPlan;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The streams that a worker's sinks fill, change feeds included: which of them want its messages, and whether one is
 * full. An epoch's appends never fail for lack of room, since that would cost the worker its memory. It is the next
 * epoch that waits.
 */
public final class Downstream {
    private static final Duration POLL = Duration.ofMillis(250);

    private final Pool pool;
    private final Switchboard switchboard;
    private final Trouble trouble;
    private final Set<String> fixed;

    /** Those that the last epoch wrote to. */
    private Set<String> recent = Set.of();

    private Set<String> unwanted = Set.of();
    private boolean heldBack;

    public Downstream(Pool pool, Switchboard switchboard, Lease lease, WorkerPlan plan) {
        List<EpochSink> sinks = EpochSink.allOf(plan);
        this.pool = pool;
        this.switchboard = switchboard;
        this.trouble = new Trouble(pool, lease, "waiting");
        this.fixed = sinks.stream().flatMap(sink -> sink.fixedTarget().stream()).collect(Collectors.toSet());
        this.heldBack = !sinks.isEmpty();
    }

    /** It comes after an epoch has read its events, so whoever subscribed before one of those was accepted is seen. */
    public Uni<Optional<String>> look() {
        if (fixed.isEmpty() && recent.isEmpty()) {
            heldBack = false;
            return Uni.createFrom().item(Optional.empty());
        }
        return Streams.room(pool, Stream.concat(fixed.stream(), recent.stream()).toList(), switchboard.limit())
                .map(rooms -> {
                    unwanted = new HashSet<>(fixed);
                    rooms.stream()
                            .filter(Streams.Room::kept)
                            .map(Streams.Room::name)
                            .forEach(unwanted::remove);
                    return rooms.stream()
                            .flatMap(room -> room.obstacle().stream())
                            .findFirst();
                })
                .invoke(obstacle -> heldBack = obstacle.isPresent());
    }

    /** False if a message to this stream need not even be made. */
    public boolean wants(String stream) {
        return !unwanted.contains(stream);
    }

    public boolean isHeldBack() {
        return heldBack;
    }

    /** Looks again, shows any obstacle in the worker's status, and gives how long to rest. */
    public Uni<Duration> awaitRoom() {
        return look().chain(obstacle -> obstacle.isPresent()
                ? trouble.report(obstacle.get()).replaceWith(POLL)
                : trouble.clear().replaceWith(Duration.ZERO));
    }

    public void committed(Publications publications) {
        recent = publications.written();
        recent.forEach(switchboard::announce);
    }
}
