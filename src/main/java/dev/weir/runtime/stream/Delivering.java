package dev.weir.runtime.stream;

import dev.weir.runtime.loop.Pump;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The loop that serves one consumer or reader. It takes a step whenever its stream may have something new. */
public abstract sealed class Delivering permits Dispatcher, Follower {
    /** It makes up for a lost hint, and for an instance that has died with its consumers. */
    static final Duration POLL = Duration.ofSeconds(3);

    final Pool pool;
    final Switchboard switchboard;
    final String stream;
    private final Pump pump;
    private final CompletableFuture<Void> finished = new CompletableFuture<>();
    private volatile Optional<Recipient> recipient = Optional.empty();
    private volatile CompletableFuture<Void> sending = new CompletableFuture<>();

    Delivering(Pool pool, Switchboard switchboard, String stream) {
        this.pool = pool;
        this.switchboard = switchboard;
        this.stream = stream;
        this.pump = new Pump("A connection to stream " + stream, this::step);
    }

    public final void start(Recipient connection) {
        recipient = Optional.of(connection);
        Runnable unwatch = switchboard.watch(stream, pump::wake);
        var unused = finished.thenRun(unwatch);
        pump.start();
    }

    /** The connection has ended, or never came about. What it gives completes when that has been recorded. */
    public final CompletableFuture<Void> close() {
        recipient = Optional.empty();
        sending.complete(null);
        pump.wake();
        pump.start();
        return finished.copy();
    }

    final void wake() {
        pump.wake();
    }

    /** Completes when the connection has taken them, or is closed. One that has been cut may never take them. */
    final Uni<Void> send(List<Recipient.Delivery> deliveries) {
        CompletableFuture<Void> sent = new CompletableFuture<>();
        sending = sent;
        recipient.ifPresentOrElse(
                connection -> connection.send(deliveries, () -> sent.complete(null)), () -> sent.complete(null));
        return Uni.createFrom().completionStage(sent);
    }

    final void dismiss(String reason) {
        recipient.ifPresent(connection -> connection.dismiss(reason));
    }

    /** Sends what there is to send, and gives how long to rest. */
    abstract Uni<Duration> deliver();

    /** It is tried until it succeeds. */
    abstract Uni<Void> leave();

    private Uni<Duration> step() {
        return recipient.isPresent()
                ? deliver()
                : leave().invoke(() -> {
                            var unused = pump.stop();
                            finished.complete(null);
                        })
                        .replaceWith(Duration.ZERO);
    }
}
