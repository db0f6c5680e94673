package dev.weir.streamql.plan;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** Where a query's rows come from. */
public sealed interface Input {
    /** The streams and named windows that it reads, each once. */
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

        /** Whether it has a window of its own, or reads a named one. */
        public boolean hasWindow() {
            return stream.window() != null || steps.stream().anyMatch(WindowStep.class::isInstance);
        }
    }

    /** Each event with each matching row of a table. The event's slots come first. */
    record TableJoin(StreamInput events, Lookup lookup, boolean keepsUnmatched, Expiry expiry) implements Input {
        @Override
        public List<String> streams() {
            return events.streams();
        }
    }

    /** Each event of one side with the matching events in the other's window. The left's slots come first. */
    record StreamJoin(Side left, Side right, Expression condition) implements Input {
        @Override
        public List<String> streams() {
            return Stream.of(left, right)
                    .map(side -> side.events().stream().name())
                    .distinct()
                    .toList();
        }

        @Override
        public Expiry expiry() {
            return Expiry.ANY_ORDER;
        }
    }

    /**
     * One side of a join.
     *
     * @param keys what must equal the other side's keys, read from this side's slots of the joined row
     * @param triggers whether its events look for matches
     */
    record Side(StreamInput events, List<Expression> keys, boolean triggers, boolean keepsUnmatched) {}

    /**
     * A pattern, or a sequence if it is consecutive. A row has a slot for each node, which holds a list of
     * the events that the node took; each of those is a list of its values and then its time.
     *
     * @param stages in order, each one node or the two sides of an AND or an OR
     * @param repeats each {@code every}, inner ones first
     */
    record PatternInput(
            List<Node> nodes, List<PatternStage> stages, List<Repeat> repeats, boolean consecutive, OptionalLong within)
            implements Input {
        @Override
        public List<String> streams() {
            return nodes.stream().map(node -> node.stream().name()).distinct().toList();
        }

        @Override
        public Expiry expiry() {
            return Expiry.NEVER;
        }
    }

    /**
     * One event of a pattern, or a run of them, or an absence. Its expressions read the pattern's row with
     * the arriving event's attributes after it.
     *
     * @param gate the part of the condition that needs only the arriving event
     * @param waiting how long an absence must last
     */
    record Node(
            StreamPlan stream,
            Expression gate,
            Expression condition,
            Keys keys,
            int least,
            int most,
            boolean absent,
            OptionalLong waiting) {}

    record PatternStage(List<Integer> nodes, boolean needsAll) {}

    /** The stages from the first to the last, which start again each time they have matched. */
    record Repeat(int first, int last) {}

    /** The equalities of a condition: each of {@code early} reads only the slots before some offset, and its twin only the rest. */
    record Keys(List<Expression> early, List<Expression> late) {}

    sealed interface Step {}

    record FilterStep(Expression condition) implements Step {}

    /**
     * A window.
     *
     * @param expires whether anything wants to see its events expire; if not, a tumbling one need not keep them
     * @param stampsBounds whether it adds the start and the end of its batch to each event
     */
    record WindowStep(Expression.Call call, boolean expires, boolean stampsBounds) implements Step {
        /** Named so that they cannot be mistaken for a user's. */
        public static final List<Attribute> BOUNDS =
                List.of(new Attribute("windowStart()", Type.LONG), new Attribute("windowEnd()", Type.LONG));
    }

    /** It expires if a window before it does. */
    record FunctionStep(Expression.Call call, boolean expires) implements Step {}
}
