package dev.weir.runtime;

import dev.weir.runtime.loop.Pump;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** The work that has been told to stop and has yet to end, by its worker. */
final class Endings {
    /** A delivery that takes longer to end is sent again by the next owner, under the same key. */
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    private final Map<Long, CompletableFuture<Void>> endings = new ConcurrentHashMap<>();

    void add(long worker, CompletableFuture<Void> ending) {
        endings.put(worker, ending);
        var unused = ending.thenRun(() -> endings.remove(worker, ending));
    }

    CompletableFuture<Void> of(long worker) {
        return endings.getOrDefault(worker, CompletableFuture.completedFuture(null));
    }

    /** Waits for those of these workers, but not for long. */
    Uni<Void> await(Collection<Long> workers) {
        return Pump.rest(
                CompletableFuture.allOf(workers.stream().map(this::of).toArray(CompletableFuture[]::new)), PATIENCE);
    }

    Uni<Void> awaitAll() {
        return await(endings.keySet());
    }
}
