package dev.weir.connector.sink;

import dev.weir.format.MessageWriter;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A destination whose options have been checked. */
public interface Sink {
    record Setting(
            String worker,
            WorkerPlan plan,
            StreamPlan stream,
            Options options,
            MessageWriter writer,
            Consumer<Diagnostic> warnings) {}

    /** The most deliveries that one sink has under way, whatever it asks for. */
    int MOST_PARALLELISM = 200;

    OptionDeclaration ATTEMPTS =
            OptionDeclaration.count("retry.attempts", 100, "How often to try an event before giving it up.");

    /** How many deliveries may be under way at once. With one, they arrive in order. */
    default int parallelism() {
        return 1;
    }

    /** How often a delivery is tried before it is given up. */
    default int mostAttempts() {
        return 1;
    }

    Publisher open(Vertx vertx);

    /** Events that a response holds for one stream. */
    record Answer(StreamPlan stream, List<@Nullable Object[]> events) {}

    /** Commits the answers in a part of a response, whatever becomes of the rest. */
    interface EarlyAnswers {
        Uni<Void> commit(List<Answer> answers);
    }

    /** One event to send. Its key and its time are the same on every attempt. */
    record Delivery(@Nullable Object[] values, UUID key, long time, EarlyAnswers early) {}

    interface Publisher {
        /**
         * Sends one event without blocking, and gives the answers to commit as it leaves the outbox. It fails
         * with {@link DeliveryException}, or with {@link EventException} if it must not be tried again.
         */
        Uni<List<Answer>> publish(Delivery delivery);

        /**
         * For a sink that others connect to: starts to listen, unless it does already. It is called when there is
         * nothing to send, and fails with {@link DeliveryException}.
         */
        default Optional<Uni<Void>> standBy() {
            return Optional.empty();
        }

        /** Fails the deliveries that might otherwise never end, now and from now on. */
        default void interrupt() {}

        default void close() {}
    }
}
