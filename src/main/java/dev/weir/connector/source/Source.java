package dev.weir.connector.source;

import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** An origin of messages whose options have been checked. It runs on the one instance that runs its worker. */
public interface Source {
    record Setting(String worker, WorkerPlan plan, StreamPlan stream, Options options, Consumer<Diagnostic> warnings) {}

    /**
     * Connects, and hands messages to the receiver, without blocking. It is called again after it has ended in any
     * way, so one call is one connection. Cancelling it must release all that it holds. It fails with {@link
     * SourceException}, or with what the receiver failed with.
     */
    Uni<Void> listen(Vertx vertx, Receiver receiver);

    /** A message, with the transport's own values, which a mapping reads as {@code trp:name}. */
    record Received(byte[] body, Map<String, String> properties) {}

    /** It is safe for many threads. */
    interface Receiver {
        /** All that earlier connections have committed. */
        Map<String, String> bookmarks();

        /** Takes the cause of the last failure out of the worker's status. */
        void connected();

        /**
         * Commits the messages and these bookmarks, together and once. A message that cannot be mapped becomes a dead
         * letter. It waits out a full inbox and a database outage, during which the source must read no further. It
         * fails only if this connection is no longer wanted.
         */
        Uni<Void> commit(List<Received> messages, Map<String, String> bookmarks);
    }
}
