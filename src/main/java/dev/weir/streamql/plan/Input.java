package dev.weir.streamql.plan;

import dev.weir.streamql.declaration.Attribute;
import java.util.List;
import java.util.Optional;

/** Where a query's rows come from. */
public sealed interface Input {
    /** The streams that it reads, each once. */
    List<String> streams();

    /** How its rows leave again. */
    Expiry expiry();

    enum Expiry {
        NEVER,
        IN_ORDER,
        ANY_ORDER
    }

    /** A stream's events through some steps. The attributes are those after the last step. */
    record StreamInput(StreamPlan stream, List<Step> steps, List<Attribute> attributes, Expiry expiry)
            implements Input {
        @Override
        public List<String> streams() {
            return List.of(stream.name());
        }

        public Optional<WindowStep> window() {
            return steps.stream()
                    .filter(WindowStep.class::isInstance)
                    .map(WindowStep.class::cast)
                    .findFirst();
        }
    }

    /** Each event with each matching row of a table. The event's slots come first. */
    record TableJoin(StreamInput events, Lookup lookup, boolean keepsUnmatched, Expiry expiry) implements Input {
        @Override
        public List<String> streams() {
            return events.streams();
        }
    }

    sealed interface Step {}

    record FilterStep(Expression condition) implements Step {}

    /** A tumbling window keeps its last batch only if something wants to see it expire. */
    record WindowStep(Expression.Call call, boolean expires) implements Step {}

    record FunctionStep(Expression.Call call, List<Attribute> added) implements Step {}
}
