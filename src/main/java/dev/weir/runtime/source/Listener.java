package dev.weir.runtime.source;

import dev.weir.connector.log.LogSink;
import dev.weir.connector.source.SourceException;
import dev.weir.runtime.inbox.Inbox;
import dev.weir.runtime.loop.Duty;
import dev.weir.runtime.loop.Pump;
import dev.weir.runtime.metrics.Trouble;
import dev.weir.store.StoreException;
import dev.weir.store.worker.Lease;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Keeps one source connected. After a failure it backs off, and the cause shows in the worker's status. */
public final class Listener implements Duty {
    private static final Logger LOG = Logger.getLogger(Listener.class);
    private static final Duration FIRST_BACK_OFF = Duration.ofMillis(200);
    private static final Duration LONGEST_BACK_OFF = Duration.ofSeconds(10);
    /** A connection that breaks sooner counts as one more failure in a row. */
    private static final Duration STEADY = Duration.ofSeconds(5);

    private final Origin origin;
    private final Supplier<SourceConnection> connections;
    private final Supplier<Uni<Void>> farewell;
    private final Pump pump;
    private volatile CompletableFuture<Void> listening = new CompletableFuture<>();
    private int failures;
    private String lastCause = "";
    private int repeats;

    private Listener(Origin origin, Supplier<SourceConnection> connections, Supplier<Uni<Void>> farewell) {
        this.origin = origin;
        this.connections = connections;
        this.farewell = farewell;
        this.pump = new Pump(origin.worker() + ": " + origin.label(), this::connect);
    }

    /** For the instance that runs the worker. */
    public static Listener underLease(Origin origin, Lease lease, Inbox inbox) {
        Trouble trouble = new Trouble(origin.pool(), lease, origin.label());
        return new Listener(
                origin, () -> new LeasedConnection(origin, lease, inbox, trouble), Uni.createFrom()::voidItem);
    }

    /** For each member of a split worker's group. One that leaves takes its trouble along. */
    public static Listener inGroup(Origin origin, Seat seat) {
        return new Listener(
                origin, () -> new MemberConnection(origin, seat), new MemberConnection(origin, seat)::clear);
    }

    @Override
    public void start() {
        pump.start();
    }

    @Override
    public Uni<Void> stop() {
        Uni<Void> stopped = pump.stop();
        listening.cancel(false);
        return stopped.chain(farewell::get);
    }

    private Uni<Duration> connect() {
        Instant start = Instant.now();
        SourceConnection connection = connections.get();
        CompletableFuture<Void> present =
                Uni.createFrom().deferred(connection::listen).subscribeAsCompletionStage();
        listening = present;
        if (pump.isStopping()) {
            present.cancel(false);
        }
        return Uni.createFrom()
                .completionStage(present)
                .eventually(connection::close)
                .onItemOrFailure()
                .transformToUni((unused, failure) -> ended(connection, start, failure));
    }

    private Uni<Duration> ended(SourceConnection connection, Instant start, @Nullable Throwable failure) {
        failures = start.plus(STEADY).isBefore(Instant.now()) ? 1 : failures + 1;
        Duration rest = Pump.backOff(FIRST_BACK_OFF, failures - 1, LONGEST_BACK_OFF);
        if (failure == null || failure instanceof StoreException || pump.isStopping()) {
            // The source is not to blame if its worker has changed or moved.
            return Uni.createFrom().item(rest);
        }
        // Only our own messages are known to hold no secret.
        String cause = LogSink.oneLine(
                failure instanceof SourceException
                        ? String.valueOf(failure.getMessage())
                        : "it failed with " + failure.getClass().getSimpleName());
        repeats = cause.equals(lastCause) ? repeats + 1 : 1;
        lastCause = cause;
        if (Integer.bitCount(repeats) == 1) {
            LOG.warnf("%s: %s will try again: %s", origin.worker(), origin.label(), cause);
        }
        return connection.report(cause).replaceWith(rest);
    }
}
