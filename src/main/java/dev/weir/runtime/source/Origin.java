package dev.weir.runtime.source;

import dev.weir.runtime.definition.Feed;
import dev.weir.runtime.metrics.WorkerMetrics;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;

/** A source, and what listening to it needs. The worker is the name for the log. */
public record Origin(Vertx vertx, Pool pool, String worker, Feed feed, WorkerMetrics metrics) {
    /** What the source is called in its worker's status. */
    String label() {
        return "source " + feed.name();
    }
}
