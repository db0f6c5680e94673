package dev.weir.runtime.source;

import dev.weir.connector.log.LogSink;
import dev.weir.connector.source.SourceException;
import dev.weir.runtime.definition.Feed;
import dev.weir.runtime.inbox.Inbox;
import dev.weir.runtime.loop.Duty;
import dev.weir.runtime.loop.Pump;
import dev.weir.runtime.metrics.Trouble;
import dev.weir.runtime.metrics.WorkerMetrics;
import dev.weir.store.StoreException;
import dev.weir.store.worker.Bookmarks;
import dev.weir.store.worker.Lease;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Keeps one source connected. After a failure it backs off, and the cause shows in the worker's status. */
public final class Listener implements Duty {
    private static final Logger LOG = Logger.getLogger(Listener.class);
    private static final Duration FIRST_BACK_OFF = Duration.ofMillis(200);
    private static final Duration LONGEST_BACK_OFF = Duration.ofSeconds(10);
    /** A connection that breaks sooner counts as one more failure in a row. */
    private static final Duration STEADY = Duration.ofSeconds(5);

    /** What a listener works with. The worker is the name for the log. */
    public record Setting(Pool pool, Lease lease, String worker, Feed feed, Inbox inbox, WorkerMetrics metrics) {}

    private final Vertx vertx;
    private final Setting setting;
    private final Trouble trouble;
    private final Pump pump;
    private final CompletableFuture<Void> stopping = new CompletableFuture<>();
    private int failures;

    public Listener(Vertx vertx, Setting setting) {
        this.vertx = vertx;
        this.setting = setting;
        this.trouble = new Trouble(
                setting.pool(), setting.lease(), "source " + setting.feed().name());
        this.pump = new Pump(setting.worker() + ": source " + setting.feed().name(), this::connect);
    }

    @Override
    public void start() {
        pump.start();
    }

    @Override
    public Uni<Void> stop() {
        Uni<Void> stopped = pump.stop();
        stopping.complete(null);
        return stopped;
    }

    private Uni<Duration> connect() {
        return Bookmarks.open(setting.pool(), setting.lease(), setting.feed().name())
                .chain(place -> {
                    Instant start = Instant.now();
                    Reception reception = new Reception(setting, place, trouble);
                    Uni<Void> listening = Uni.createFrom()
                            .deferred(() -> setting.feed().source().listen(vertx, reception));
                    return Uni.combine()
                            .any()
                            .<Void>of(listening, Uni.createFrom().completionStage(stopping.copy()))
                            .eventually(reception::close)
                            .onItemOrFailure()
                            .transformToUni((unused, failure) -> ended(start, failure));
                });
    }

    private Uni<Duration> ended(Instant start, @Nullable Throwable failure) {
        failures = start.plus(STEADY).isBefore(Instant.now()) ? 1 : failures + 1;
        Duration rest = Pump.backOff(FIRST_BACK_OFF, failures - 1, LONGEST_BACK_OFF);
        if (failure == null || pump.isStopping()) {
            return Uni.createFrom().item(rest);
        }
        // Only our own messages are known to hold no secret.
        String cause = LogSink.oneLine(
                failure instanceof SourceException || failure instanceof StoreException
                        ? String.valueOf(failure.getMessage())
                        : "it failed with " + failure.getClass().getSimpleName());
        if (Integer.bitCount(failures) == 1) {
            LOG.warnf(
                    "%s: source %s will try again: %s",
                    setting.worker(), setting.feed().name(), cause);
        }
        return trouble.report(cause).replaceWith(rest);
    }
}
