package dev.weir.pipeline.processor;

import dev.weir.connector.sink.Sink;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** What processors wait on while their pipeline runs on this instance: connections and timers. It is safe for many threads. */
public final class Resources {
    private final Vertx vertx;
    private final Map<Sink, Sink.Publisher> publishers = new ConcurrentHashMap<>();
    private final Set<Runnable> pauseBreakers = ConcurrentHashMap.newKeySet();
    private volatile boolean interrupted;

    public Resources(Vertx vertx) {
        this.vertx = vertx;
    }

    /** The sink is opened at its first use. */
    Uni<List<Sink.Answer>> send(Sink sink, Sink.Delivery delivery) {
        return Uni.createFrom()
                .deferred(() -> interrupted
                        ? Uni.createFrom().failure(new Stopped())
                        : publishers
                                .computeIfAbsent(sink, unused -> sink.open(vertx))
                                .publish(delivery))
                .emitOn(Infrastructure.getDefaultWorkerPool());
    }

    /** Even a pause of no length lets others have the thread, and fails if the pipeline is stopping. */
    Uni<Void> pause(Duration length) {
        return Uni.createFrom().deferred(() -> {
            CompletableFuture<Void> pause = new CompletableFuture<>();
            Runnable breaker = () -> pause.completeExceptionally(new Stopped());
            pauseBreakers.add(breaker);
            if (interrupted) {
                breaker.run();
            }
            return Uni.createFrom()
                    .completionStage(pause.completeOnTimeout(null, length.toNanos(), TimeUnit.NANOSECONDS))
                    .emitOn(Infrastructure.getDefaultWorkerPool())
                    .eventually(() -> {
                        pauseBreakers.remove(breaker);
                    });
        });
    }

    /** Fails every pause and every further request with {@link Stopped}. Requests under way have their time-outs. */
    public void interrupt() {
        interrupted = true;
        pauseBreakers.forEach(Runnable::run);
    }

    public void close() {
        publishers.values().forEach(Sink.Publisher::close);
    }

    /** The first pause, doubled so many times, up to the longest. */
    static Duration backOff(Duration first, long doublings, Duration longest) {
        return Collections.min(List.of(first.multipliedBy(1L << Math.min(doublings, 20)), longest));
    }

    /** The pipeline is stopping. It is no failure of the message, which will be processed again from the start. */
    public static final class Stopped extends RuntimeException {
        private Stopped() {
            super("the pipeline stopped", null, false, false);
        }
    }
}
