package dev.weir.engine.window;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Aggregator;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.WindowCondition;
import dev.weir.engine.state.Scope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The aggregates that an expression window's condition reads, over the events that the window holds. */
final class Holdings {
    private final WindowCondition condition;
    private final Aggregator[] aggregators;

    Holdings(Scope scope, WindowCondition condition) {
        this.condition = condition;
        this.aggregators = condition.aggregates().stream()
                .map(plan -> plan.builder().apply(scope))
                .toArray(Aggregator[]::new);
    }

    /** What each aggregate takes from an event. */
    Evaluator[] inputs() {
        return condition.aggregates().stream().map(Aggregator.Plan::input).toArray(Evaluator[]::new);
    }

    void add(@Nullable Object[] inputs) {
        for (int i = 0; i < aggregators.length; i++) {
            aggregators[i].add(inputs[i]);
        }
    }

    void remove(@Nullable Object[] inputs) {
        for (int i = 0; i < aggregators.length; i++) {
            aggregators[i].remove(inputs[i]);
        }
    }

    void reset() {
        Stream.of(aggregators).forEach(Aggregator::reset);
    }

    /** Whether the condition holds. If it fails, that is reported for the last event, and the window keeps what it has. */
    boolean allow(Event first, Event last, BiConsumer<Event, RuntimeException> failures) {
        try {
            List<@Nullable Object> row = new ArrayList<>(Arrays.asList(last.values()));
            row.add(last.time());
            row.addAll(Arrays.asList(first.values()));
            row.add(first.time());
            Stream.of(aggregators).forEach(aggregator -> row.add(aggregator.result()));
            return condition.test(new Event(last.time(), row.toArray()));
        } catch (RuntimeException failure) {
            failures.accept(last, failure);
            return true;
        }
    }
}
