package dev.weir.pipeline.processor;

import dev.weir.engine.event.EventException;
import dev.weir.pipeline.condition.Condition;
import dev.weir.pipeline.message.Batch;
import dev.weir.pipeline.message.Part;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** One step of a pipeline. It is safe for many threads. */
public interface Processor {
    /**
     * What becomes of a batch that is not empty. It is called on a worker thread, and its result comes on one. A message
     * that it cannot process goes on with an error. It fails only with {@link Resources.Stopped} when the pipeline
     * stops, or with {@link EventException} when the input message must become a dead letter.
     */
    Uni<List<Part>> apply(List<Part> batch, Resources resources);

    /** A processor that never waits. */
    static Processor ofBatch(UnaryOperator<List<Part>> step) {
        return (batch, resources) -> Uni.createFrom().item(() -> step.apply(batch));
    }

    /** Changes each message. One for which the change throws {@link EventException} goes on as it was, with that error. */
    static Processor ofPart(UnaryOperator<Part> change) {
        return ofParts(part -> List.of(change.apply(part)));
    }

    /** As {@link #ofPart}, for a change that makes any number of messages. */
    static Processor ofParts(Function<Part, List<Part>> change) {
        return ofBatch(batch -> {
            Batch changed = new Batch();
            batch.forEach(part -> changed.addAll(attempt(part, change)));
            return changed.parts();
        });
    }

    private static List<Part> attempt(Part part, Function<Part, List<Part>> change) {
        try {
            return change.apply(part);
        } catch (EventException failure) {
            return List.of(part.failed(failure));
        }
    }

    /** Runs the steps in turn, for as long as any message is left. */
    static Processor inTurn(List<Processor> steps) {
        return (batch, resources) -> {
            Uni<List<Part>> result = Uni.createFrom().item(batch);
            for (Processor step : steps) {
                result = result.chain(
                        left -> left.isEmpty() ? Uni.createFrom().item(left) : step.apply(left, resources));
            }
            return result;
        };
    }

    /** This processor on each message in turn, as a batch of its own. */
    default Processor forEach() {
        return (batch, resources) -> Multi.createFrom()
                .iterable(batch)
                .onItem()
                .transformToUniAndConcatenate(part -> apply(List.of(part), resources))
                .collect()
                .in(Batch::new, Batch::addAll)
                .map(Batch::parts);
    }

    /** This processor on a batch that passes the condition, and the other on any other. */
    default Processor when(Condition condition, Processor otherwise) {
        return (batch, resources) -> (condition.holds(batch) ? this : otherwise).apply(batch, resources);
    }
}
