package dev.weir.pipeline;

import dev.weir.connector.sink.DeliveryException;
import dev.weir.connector.sink.Sink;
import dev.weir.format.RawMessage;
import dev.weir.pipeline.message.Batch;
import dev.weir.pipeline.message.Part;
import dev.weir.pipeline.processor.Resources;
import dev.weir.streamql.plan.WorkerPlan;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Runs the processors on each input message. The results are its answers, so they enter the outputs' streams in the
 * transaction that takes the input message out of the outbox: all of them once, or none.
 */
record ProcessingSink(WorkerPlan plan, Branch root, int parallelism) implements Sink {
    @Override
    public Publisher open(Vertx vertx) {
        Resources resources = new Resources(vertx);
        return new Publisher() {
            @Override
            public Uni<List<Answer>> publish(Delivery delivery) {
                return Uni.createFrom()
                        .deferred(() -> process(delivery, resources))
                        .runSubscriptionOn(Infrastructure.getDefaultWorkerPool())
                        .onFailure(Resources.Stopped.class)
                        .transform(stopped -> new DeliveryException("the pipeline stopped", false, Duration.ZERO));
            }

            @Override
            public void interrupt() {
                resources.interrupt();
            }

            @Override
            public void close() {
                resources.close();
            }
        };
    }

    private Uni<List<Answer>> process(Delivery delivery, Resources resources) {
        RawMessage input = RawMessage.of(delivery.values());
        Part part = new Part(input.content(), input.metadata(), Optional.empty(), delivery.key(), delivery.time());
        List<Answer> answers = new ArrayList<>();
        // The limits of a batch also hold for all outputs together.
        Batch all = new Batch();
        return root.route(List.of(part), resources, (destination, parts) -> {
                    all.addAll(parts);
                    answers.add(new Answer(
                            destination.in(plan),
                            parts.stream().map(destination::event).toList()));
                })
                .replaceWith(answers);
    }
}
