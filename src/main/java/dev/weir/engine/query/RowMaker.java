package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.expression.Expressions;
import dev.weir.engine.library.Aggregator;
import dev.weir.engine.library.Evaluator;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Selection;
import org.jspecify.annotations.Nullable;

/** Makes a query's output row: its columns, followed by its sort keys. */
final class RowMaker {
    private final Selection plan;
    private final Evaluator[] columns;
    private final Evaluator having;
    private final Evaluator[] sortKeys;
    private final boolean readsInputOnly;
    private final Failures failures;

    RowMaker(Selection plan, Expressions expressions, Failures failures) {
        this.plan = plan;
        this.columns = expressions.compileAll(plan.columns());
        this.having = expressions.compile(plan.having());
        this.sortKeys = expressions.compileAll(
                plan.orderBy().stream().map(Selection.Sort::key).toList());
        this.readsInputOnly = plan.aggregates().isEmpty()
                && plan.having().equals(Expression.always())
                && plan.orderBy().isEmpty();
        this.failures = failures;
    }

    boolean wants(boolean expired) {
        return expired ? plan.kinds().expired() : plan.kinds().current();
    }

    /** Null if HAVING refuses the row, or if it fails. */
    @Nullable
    Event make(Event input, Aggregator[] aggregators) {
        try {
            return readsInputOnly
                    ? new Event(input.time(), Evaluator.evaluateAll(columns, input))
                    : makeInFull(input, aggregators);
        } catch (RuntimeException failure) {
            failures.report(input, failure);
            return null;
        }
    }

    private @Nullable Event makeInFull(Event input, Aggregator[] aggregators) {
        int firstColumn = plan.inputWidth();
        int firstAggregate = firstColumn + columns.length;
        Event frame = input.resized(firstAggregate + aggregators.length);
        @Nullable Object[] slots = frame.values();
        for (int i = 0; i < aggregators.length; i++) {
            slots[firstAggregate + i] = aggregators[i].result();
        }
        @Nullable Object[] row = new Object[columns.length + sortKeys.length];
        for (int i = 0; i < columns.length; i++) {
            row[i] = columns[i].evaluate(frame);
            slots[firstColumn + i] = row[i];
        }
        if (!having.test(frame)) {
            return null;
        }
        for (int i = 0; i < sortKeys.length; i++) {
            row[columns.length + i] = sortKeys[i].evaluate(frame);
        }
        return new Event(input.time(), row);
    }
}
