package dev.weir.pipeline.condition;

import dev.weir.pipeline.message.Part;
import java.util.List;

/** A test of a batch that is not empty. It is safe for many threads. */
public interface Condition {
    /** Throws {@link EventException} if it cannot tell, which makes the input message a dead letter. */
    boolean holds(List<Part> batch);

    default boolean holds(Part part) {
        return holds(List.of(part));
    }
}
