package dev.weir.streamql.check;

import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Input.PatternInput;
import dev.weir.streamql.plan.Input.StreamInput;
import dev.weir.streamql.plan.Input.StreamJoin;
import dev.weir.streamql.plan.Input.TableJoin;
import dev.weir.streamql.plan.MessageKeys;
import dev.weir.streamql.plan.Output;
import dev.weir.streamql.plan.QueryPlan;
import dev.weir.streamql.plan.Selection;
import dev.weir.streamql.plan.StreamPlan;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Follows the keys of a split worker's messages from stream to stream, through the queries that pass them on unchanged. */
final class KeyTrace {
    /** For each stream, the slots that hold the key in all of its events. */
    private final Map<String, Set<Integer>> keys = new HashMap<>();

    KeyTrace(List<StreamPlan> streams, List<QueryPlan> queries) {
        for (StreamPlan stream : streams) {
            keys.put(
                    stream.name(),
                    IntStream.range(0, stream.attributes().size())
                            .filter(slot -> stream.sources().stream()
                                    .allMatch(source -> MessageKeys.isKey(
                                            source, stream.attributes().get(slot))))
                            .boxed()
                            .collect(Collectors.toCollection(TreeSet::new)));
        }
        // Every slot counts until some query is seen to put another value there, so loops come out right.
        for (boolean changed = true; changed; ) {
            changed = false;
            for (QueryPlan query : queries) {
                if (query.output() instanceof Output.ToStream output) {
                    changed |= slots(output.target())
                            .removeIf(
                                    slot -> !isKeyColumn(query, output.values().get(slot)));
                }
            }
        }
    }

    /** The name of an attribute that holds the key. */
    Optional<String> name(StreamPlan stream) {
        return slots(stream.name()).stream()
                .findFirst()
                .map(slot -> stream.attributes().get(slot).name());
    }

    /** @param offset where the stream's attributes start in the row that the expression reads */
    boolean isKey(Expression expression, StreamPlan stream, int offset) {
        return bare(expression) instanceof Expression.Slot slot
                && slots(stream.name()).contains(slot.index() - offset);
    }

    /** The side of an outer join that may be missing has no key to go by. */
    boolean isKey(Expression expression, Input input) {
        if (input instanceof StreamJoin join) {
            return (!join.right().keepsUnmatched()
                            && isKey(expression, join.left().events()))
                    || (!join.left().keepsUnmatched() && isRightKey(expression, join));
        }
        if (input instanceof PatternInput pattern) {
            return bare(expression) instanceof Expression.Captured captured
                    && captured.position() != null
                    && slots(pattern.nodes().get(captured.events().index()).stream()
                                    .name())
                            .contains(captured.attribute());
        }
        StreamInput events = input instanceof TableJoin join ? join.events() : (StreamInput) input;
        return isKey(expression, events.stream(), 0);
    }

    boolean isRightKey(Expression expression, StreamJoin join) {
        return isKey(
                expression,
                join.right().events().stream(),
                join.left().events().attributes().size());
    }

    /** Whether each group's events are all in one partition. */
    boolean groupsByKey(Input input, Selection selection) {
        return selection.groupBy().stream()
                .anyMatch(group -> isKey(column(group, selection, selection.inputWidth()), input));
    }

    private boolean isKeyColumn(QueryPlan query, Expression value) {
        return isKey(column(value, query.selection(), 0), query.input());
    }

    /** What a column was selected from, if the expression names one in a row where they start at the offset. */
    private static Expression column(Expression expression, Selection selection, int offset) {
        int index = bare(expression) instanceof Expression.Slot slot ? slot.index() - offset : -1;
        return index >= 0 && index < selection.columns().size()
                ? selection.columns().get(index)
                : expression;
    }

    private static Expression bare(Expression expression) {
        return expression instanceof Expression.Widen widened ? widened.operand() : expression;
    }

    /** A fault stream has the events of its stream. */
    private Set<Integer> slots(String stream) {
        return keys.getOrDefault(stream.startsWith("!") ? stream.substring(1) : stream, new HashSet<>());
    }
}
