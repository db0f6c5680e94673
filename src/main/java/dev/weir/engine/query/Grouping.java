package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Operator;
import dev.weir.engine.event.Relay;
import dev.weir.engine.event.SlotSet;
import dev.weir.engine.expression.Expressions;
import dev.weir.engine.library.Aggregator;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.state.KeyedState;
import dev.weir.engine.state.LongState;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.QueueState;
import dev.weir.engine.state.Scope;
import dev.weir.streamql.declaration.Signature;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Selection;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A selection with aggregates or groups. A batch gives one row for each group that it touches, made from
 * the group's last event in that batch. A group that has no events left is forgotten.
 */
final class Grouping extends Relay {
    private static final Object[] FAILED = {};

    /** What all instances of one selection share. */
    static final class Compiled {
        private final RowMaker rows;
        private final Failures failures;
        private final List<Aggregator.Plan> aggregates;

        private final GroupInputs inputs;

        private final MapState.Builder<Group> newGroup = (key, scope) -> new Group(this, key, scope);
        private final boolean hasKeys;
        private final boolean keepsGroups;
        private final boolean remembersInputs;

        /** Whether the groups follow from the events that have not expired. */
        private final boolean isDerivable;

        /** What it reads of an event that leaves a window which it follows, since it knows the event's group by then. */
        private final SlotSet expiredSlots;

        Compiled(Selection plan, RowMaker rows, Input.Expiry expiry, Expressions expressions, Failures failures) {
            this.rows = rows;
            this.failures = failures;
            this.aggregates = plan.aggregates().stream()
                    .map(call -> expressions.aggregate(call, expiry))
                    .toList();
            this.inputs = new GroupInputs(Evaluator.key(expressions.compileAll(plan.groupBy())), aggregates);
            this.hasKeys = !plan.groupBy().isEmpty();
            this.keepsGroups =
                    plan.aggregates().stream().anyMatch(call -> call.signature().has(Signature.Trait.FOREVER));
            // An input such as eventTimestamp() would be something else by the time that its event expires.
            this.remembersInputs = expiry == Input.Expiry.IN_ORDER
                    && !aggregates.isEmpty()
                    && Stream.concat(plan.groupBy().stream(), plan.aggregates().stream())
                            .anyMatch(Expression::isVolatile);
            this.isDerivable = expiry == Input.Expiry.IN_ORDER
                    && !aggregates.isEmpty()
                    && !remembersInputs
                    && aggregates.stream().allMatch(Aggregator.Plan::isDerivable);
            this.expiredSlots =
                    isDerivable && inputs.areInPlace() && !rows.wants(true) ? inputs.aggregatedSlots() : SlotSet.ALL;
        }
    }

    private static final class Group {
        final @Nullable Object key;
        final LongState members;
        final Aggregator[] aggregators;

        // Within a batch only.
        @Nullable
        PendingRow pending;

        boolean emptied;

        Group(Compiled compiled, @Nullable Object key, Scope scope) {
            this.key = key;
            this.members = scope.number();
            this.aggregators = new Aggregator[compiled.aggregates.size()];
            Arrays.setAll(aggregators, i -> compiled.aggregates.get(i).builder().apply(scope));
        }
    }

    /** A group's row in the present batch. It is made as late as can be, since a later event would replace it. */
    private final class PendingRow {
        final Group group;
        boolean expired;

        @Nullable
        Event last;

        @Nullable
        Event row;

        PendingRow(Group group) {
            this.group = group;
        }

        void make() {
            if (last != null) {
                row = compiled.rows.make(last, group.aggregators);
                last = null;
            }
        }
    }

    private final Compiled compiled;
    private final KeyedState<Group> groups;
    private final QueueState<Event> remembered;

    /** The group of each event in the window, oldest first, if that saves looking it up again when the event leaves. */
    private @Nullable Deque<Group> arrivals;

    // Within a batch only, and null until needed: most batches need neither, and a partition has an instance a key.
    private @Nullable List<PendingRow> pending;
    private @Nullable List<Group> emptied;

    Grouping(Compiled compiled, Scope scope, Operator next) {
        super(next);
        this.compiled = compiled;
        this.groups = compiled.hasKeys ? scope.keyedMap(compiled.newGroup) : scope.singletonMap(compiled.newGroup);
        this.remembered = scope.events();
    }

    int size() {
        return groups.size();
    }

    @Override
    public void follow(Consumer<Consumer<Event>> contents) {
        if (compiled.isDerivable) {
            groups.deriveBy(() -> contents.accept(this::recount));
            arrivals = compiled.hasKeys && compiled.inputs.areInPlace() ? new ArrayDeque<>() : null;
        }
    }

    @Override
    public SlotSet expiredSlots() {
        return compiled.expiredSlots;
    }

    private void recount(Event event) {
        @Nullable Object[] inputs = inputs(event, Failures.REPEATED);
        if (inputs.length > 0) {
            update(join(inputs), inputs, false);
        }
    }

    @Override
    public void current(Event event) {
        apply(event, arriving(event), false);
    }

    @Override
    public void expired(Event event) {
        boolean recalls = compiled.remembersInputs && !remembered.isEmpty();
        apply(event, recalls ? remembered.removeFirst().values() : inputs(event, Failures.REPEATED), true);
    }

    @Override
    public void endWith(Event event) {
        if (pending != null || !compiled.rows.wants(false)) {
            current(event);
            flush();
            return;
        }
        @Nullable Object[] inputs = arriving(event);
        Event row = null;
        if (inputs.length > 0) {
            Group group = join(inputs);
            update(group, inputs, false);
            row = compiled.rows.make(event, group.aggregators);
        }
        forgetEmptied();
        if (row == null) {
            next.flush();
        } else {
            next.endWith(row);
        }
    }

    private @Nullable Object[] arriving(Event event) {
        @Nullable Object[] inputs = inputs(event, compiled.failures);
        if (compiled.remembersInputs) {
            remembered.add(new Event(0, inputs));
        }
        return inputs;
    }

    private @Nullable Object[] inputs(Event event, Failures blamed) {
        try {
            return compiled.inputs.of(event);
        } catch (RuntimeException failure) {
            blamed.report(event, failure);
            return FAILED;
        }
    }

    private Group join(@Nullable Object[] inputs) {
        Group group = groups.obtain(compiled.inputs.key(inputs));
        if (arrivals != null) {
            arrivals.add(group);
        }
        return group;
    }

    private Group leave(@Nullable Object[] inputs) {
        return arrivals == null ? groups.obtain(compiled.inputs.key(inputs)) : arrivals.remove();
    }

    private void apply(Event event, @Nullable Object[] inputs, boolean expired) {
        if (inputs.length == 0) {
            return;
        }
        Group group = expired ? leave(inputs) : join(inputs);
        if (compiled.rows.wants(expired)) {
            PendingRow row = group.pending == null ? addPending(group) : group.pending;
            row.last = event;
            row.expired = expired;
        } else if (group.pending != null) {
            group.pending.make();
        }
        update(group, inputs, expired);
    }

    private PendingRow addPending(Group group) {
        PendingRow row = new PendingRow(group);
        group.pending = row;
        pending = pending == null ? new ArrayList<>() : pending;
        pending.add(row);
        return row;
    }

    private void update(Group group, @Nullable Object[] inputs, boolean expired) {
        Aggregator[] aggregators = group.aggregators;
        for (int i = 0; i < aggregators.length; i++) {
            Object input = compiled.inputs.forAggregate(i, inputs);
            if (expired) {
                aggregators[i].remove(input);
            } else {
                aggregators[i].add(input);
            }
        }
        if (aggregators.length == 0 || group.members.add(expired ? -1 : 1) == 0) {
            noteEmptied(group);
        }
    }

    private void noteEmptied(Group group) {
        if (!group.emptied && !compiled.keepsGroups) {
            group.emptied = true;
            emptied = emptied == null ? new ArrayList<>() : emptied;
            emptied.add(group);
        }
    }

    private void forgetEmptied() {
        if (emptied != null) {
            for (Group group : emptied) {
                group.emptied = false;
                if (group.members.get() == 0) {
                    groups.remove(group.key);
                }
            }
            emptied = null;
        }
    }

    @Override
    public void reset() {
        groups.forEach((key, group) -> {
            if (group.members.get() != 0) {
                if (group.pending != null) {
                    group.pending.make();
                }
                group.members.set(0);
                for (Aggregator aggregator : group.aggregators) {
                    aggregator.reset();
                }
                noteEmptied(group);
            }
        });
        remembered.clear();
        next.reset();
    }

    @Override
    public void flush() {
        if (pending != null) {
            pending.forEach(this::pass);
            pending = null;
        }
        forgetEmptied();
        next.flush();
    }

    private void pass(PendingRow due) {
        due.make();
        due.group.pending = null;
        if (due.row != null && due.expired) {
            next.expired(due.row);
        } else if (due.row != null) {
            next.current(due.row);
        }
    }
}
