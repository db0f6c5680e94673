package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Operator;
import dev.weir.engine.event.Relay;
import dev.weir.engine.expression.Expressions;
import dev.weir.engine.library.Aggregator;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.state.LongState;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.QueueState;
import dev.weir.engine.state.Scope;
import dev.weir.streamql.declaration.Signature;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Selection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A selection with aggregates or groups. A batch gives one row for each group that it touches, made from
 * the group's last event in that batch. A group that has no events left is forgotten.
 */
final class Grouping extends Relay {
    private static final Event FAILED = new Event(0, new Object[0]);

    /** What all instances of one selection share. */
    static final class Compiled {
        private final RowMaker rows;
        private final Failures failures;
        private final List<Aggregator.Plan> aggregates;

        /** The group's key, and then the input of each aggregate. */
        private final Evaluator[] inputs;

        private final boolean keepsGroups;
        private final boolean remembersInputs;

        Compiled(Selection plan, RowMaker rows, Input.Expiry expiry, Expressions expressions, Failures failures) {
            this.rows = rows;
            this.failures = failures;
            this.aggregates = plan.aggregates().stream()
                    .map(call -> expressions.aggregate(call, expiry))
                    .toList();
            this.inputs = Stream.concat(
                            Stream.of(Evaluator.key(expressions.compileAll(plan.groupBy()))),
                            aggregates.stream().map(Aggregator.Plan::input))
                    .toArray(Evaluator[]::new);
            this.keepsGroups =
                    plan.aggregates().stream().anyMatch(call -> call.signature().has(Signature.Trait.FOREVER));
            // An input such as eventTimestamp() would be something else by the time that its event expires.
            this.remembersInputs = expiry == Input.Expiry.IN_ORDER
                    && !aggregates.isEmpty()
                    && Stream.concat(plan.groupBy().stream(), plan.aggregates().stream())
                            .anyMatch(Expression::isVolatile);
        }
    }

    private final class Group {
        final @Nullable Object key;
        final LongState members;
        final Aggregator[] aggregators;

        // Within a batch only. The row is made as late as can be, since a later event would replace it.
        boolean visited;
        boolean selected;
        boolean expired;

        @Nullable
        Event last;

        @Nullable
        Event row;

        Group(@Nullable Object key, Scope scope) {
            this.key = key;
            this.members = scope.number();
            this.aggregators = new Aggregator[compiled.aggregates.size()];
            Arrays.setAll(aggregators, i -> compiled.aggregates.get(i).builder().apply(scope));
        }

        void makeRow() {
            if (last != null) {
                row = compiled.rows.make(last, aggregators);
                last = null;
            }
        }
    }

    private final Compiled compiled;
    private final MapState<Group> groups;
    private final QueueState<Event> remembered;
    private final List<Group> visited = new ArrayList<>();
    private final List<Group> selected = new ArrayList<>();

    Grouping(Compiled compiled, Scope scope, Operator next) {
        super(next);
        this.compiled = compiled;
        this.groups = scope.keyedMap(Group::new);
        this.remembered = scope.events();
    }

    int size() {
        return groups.size();
    }

    @Override
    public void current(Event event) {
        @Nullable Object[] inputs = inputs(event, compiled.failures);
        if (compiled.remembersInputs) {
            remembered.add(new Event(0, inputs));
        }
        apply(event, inputs, false);
    }

    @Override
    public void expired(Event event) {
        apply(
                event,
                remembered.isEmpty()
                        ? inputs(event, Failures.REPEATED)
                        : remembered.removeFirst().values(),
                true);
    }

    private @Nullable Object[] inputs(Event event, Failures blamed) {
        try {
            return Evaluator.evaluateAll(compiled.inputs, event);
        } catch (RuntimeException failure) {
            blamed.report(event, failure);
            return FAILED.values();
        }
    }

    private void apply(Event event, @Nullable Object[] inputs, boolean expired) {
        if (inputs.length == 0) {
            return;
        }
        Group group = groups.obtain(inputs[0]);
        visit(group);
        if (compiled.rows.wants(expired)) {
            select(group, event, expired);
        } else {
            group.makeRow();
        }
        for (int i = 0; i < group.aggregators.length; i++) {
            if (expired) {
                group.aggregators[i].remove(inputs[i + 1]);
            } else {
                group.aggregators[i].add(inputs[i + 1]);
            }
        }
        if (group.aggregators.length > 0) {
            group.members.add(expired ? -1 : 1);
        }
    }

    private void visit(Group group) {
        if (!group.visited) {
            group.visited = true;
            visited.add(group);
        }
    }

    private void select(Group group, Event event, boolean expired) {
        if (!group.selected) {
            group.selected = true;
            selected.add(group);
        }
        group.last = event;
        group.expired = expired;
    }

    @Override
    public void reset() {
        groups.forEach((key, group) -> {
            if (group.members.get() != 0) {
                visit(group);
                group.makeRow();
                group.members.set(0);
                for (Aggregator aggregator : group.aggregators) {
                    aggregator.reset();
                }
            }
        });
        remembered.clear();
        next.reset();
    }

    @Override
    public void flush() {
        for (Group group : selected) {
            group.makeRow();
            if (group.row != null && group.expired) {
                next.expired(group.row);
            } else if (group.row != null) {
                next.current(group.row);
            }
            group.row = null;
            group.selected = false;
        }
        for (Group group : visited) {
            group.visited = false;
            if (group.members.get() == 0 && !compiled.keepsGroups) {
                groups.remove(group.key);
            }
        }
        selected.clear();
        visited.clear();
        next.flush();
    }
}
