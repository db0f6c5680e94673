package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.expression.Expressions;
import dev.weir.engine.expression.Finder;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.table.StoredRow;
import dev.weir.engine.table.TableAccess;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Lookup;
import dev.weir.streamql.plan.Output;
import dev.weir.streamql.syntax.QuerySyntax;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Applies a query's rows to a table, one at a time, each whole or not at all. */
final class TableWriter implements Consumer<List<Event>> {
    private final Output.ToTable plan;
    private final TableAccess table;
    private final Failures failures;
    private final @Nullable Finder finder;
    private final Evaluator[] assignments;
    private final Evaluator[] values;
    private final boolean mayWait;

    TableWriter(Output.ToTable plan, Expressions expressions, Failures failures) {
        List<Expression> assigned =
                plan.assignments().stream().map(Output.SetColumn::value).toList();
        Lookup lookup = plan.lookup();
        this.plan = plan;
        this.table = expressions.table(plan.table());
        this.failures = failures;
        this.finder = lookup == null ? null : expressions.finder(lookup);
        this.assignments = expressions.compileAll(assigned);
        this.values = expressions.compileAll(plan.values());
        // A fault stream must get its events at the same point however the input is cut into epochs.
        this.mayWait = plan.table().onError() != ErrorAction.STREAM
                && assigned.stream().noneMatch(Expression::isVolatile)
                && (lookup == null || !lookup.condition().isVolatile());
    }

    @Override
    public void accept(List<Event> rows) {
        for (Event row : rows) {
            if (!mayWait) {
                write(row);
                continue;
            }
            if (finder != null) {
                finder.expect(row);
            }
            if (values.length > 0) {
                table.expectInsert(Evaluator.evaluateAll(values, row));
            }
            table.later(() -> write(row));
        }
    }

    private void write(Event row) {
        try {
            List<Finder.Match> matches = finder == null ? List.of() : finder.find(row);
            if (matches.isEmpty()) {
                if (values.length > 0) {
                    table.insert(Evaluator.evaluateAll(values, row));
                }
            } else if (plan.verb() == QuerySyntax.Verb.DELETE) {
                table.delete(matches.stream().map(Finder.Match::row).toList());
            } else {
                Map<StoredRow, @Nullable Object[]> changes = new LinkedHashMap<>();
                matches.forEach(match -> changes.put(match.row(), assign(match.joined())));
                table.update(changes);
            }
        } catch (RuntimeException failure) {
            failures.report(row, failure);
        }
    }

    private @Nullable Object[] assign(Event joined) {
        @Nullable Object[] slots = joined.values();
        int offset = slots.length - plan.table().attributes().size();
        for (int i = 0; i < assignments.length; i++) {
            slots[offset + plan.assignments().get(i).column()] = assignments[i].evaluate(joined);
        }
        return Arrays.copyOfRange(slots, offset, slots.length);
    }
}
