package dev.weir.connector.sink;

import dev.weir.format.MessageWriter;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A destination whose options have been checked. */
public interface Sink {
    record Setting(String worker, WorkerPlan plan, StreamPlan stream, Options options, MessageWriter writer) {}

    /** How many deliveries may be under way at once. With one, they arrive in order. */
    default int parallelism() {
        return 1;
    }

    /** How often a delivery is tried before it is given up. */
    default int mostAttempts() {
        return 1;
    }

    Publisher open(Vertx vertx);

    interface Publisher {
        /**
         * Sends one event without blocking. The key is the same on every attempt. It fails with
         * {@link DeliveryException}, or with {@link EventException} if the event can never be sent.
         */
        Uni<Void> publish(@Nullable Object[] values, UUID key);

        default void close() {}
    }
}
