package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.declaration.Vocabulary;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.parse.Parsing;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Lookup;
import dev.weir.streamql.plan.OnDemandPlan;
import dev.weir.streamql.plan.Selection;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.TablePlan;
import dev.weir.streamql.plan.WorkerPlan;
import dev.weir.streamql.syntax.EventKinds;
import dev.weir.streamql.syntax.InputSyntax;
import dev.weir.streamql.syntax.InputSyntax.Single;
import dev.weir.streamql.syntax.QuerySyntax;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks a query that runs once, against the tables, named windows and aggregations of a worker. */
public final class OnDemandChecker {
    private final Checking checking;
    private QuerySyntax query;

    private OnDemandChecker(Checking checking, QuerySyntax query) {
        this.checking = checking;
        this.query = query;
    }

    /** Throws {@link InvalidWorkerException} if the query has an error. */
    public static OnDemandPlan check(String text, WorkerPlan worker, Vocabulary vocabulary) {
        Checking checking = new Checking(vocabulary, Variables.NONE);
        worker.streams().forEach(checking.symbols::add);
        worker.tables().stream()
                .filter(table -> table.kind() == TablePlan.Kind.DEFINED)
                .forEach(checking.symbols::add);
        worker.aggregations().forEach(checking.symbols::add);
        worker.scripts()
                .forEach(script -> checking.scripts.put(script.signature().name(), script));
        OnDemandPlan plan = new OnDemandChecker(checking, Parsing.query(text)).check();
        if (checking.statefulCall != null) {
            throw checking.statefulCall.error("a query on demand cannot use a cache");
        }
        return plan;
    }

    private OnDemandPlan check() {
        if (query.rate() != null) {
            throw query.rate().span().error("a query on demand runs once, so it has no output rate");
        }
        if (query.action() != null && query.action().kinds() != EventKinds.CURRENT) {
            throw query.action().target().span().error("a query on demand has no expired events");
        }
        if (query.input() == null) {
            if (query.action() == null) {
                throw query.span().error("this query has no FROM", "name the table that it reads");
            }
            return plan(null, null, Expression.always(), Namespace.EMPTY);
        }
        if (!(query.input() instanceof Single single)) {
            throw query.input().span().error("a query on demand reads one table, window or aggregation");
        }
        Optional<StreamPlan> window =
                checking.symbols.findStream(single.source().name()).filter(stream -> stream.window() != null);
        return window.isPresent() ? fromWindow(single, window.get()) : fromTable(single);
    }

    private OnDemandPlan fromWindow(Single single, StreamPlan window) {
        StoredRows.refuseRange(single.conditions());
        Namespace names = Namespace.of(Part.of(single.source(), "window", window.readAttributes(), 0));
        return plan(null, window, condition(single, names), names);
    }

    private OnDemandPlan fromTable(Single single) {
        StoredRows rows = new StoredRows(checking, single.source(), 0);
        Namespace names = Namespace.of(rows.part()).withWidth(rows.end());
        Lookup lookup = rows.lookup(single.conditions(), Namespace.EMPTY, condition(single, names));
        OnDemandPlan plan = plan(lookup, null, lookup.condition(), names);
        Selection selection = plan.selection();
        // Late events make periods out of order, and nobody wants them so.
        return rows.isAggregation() && selection.orderBy().isEmpty()
                ? new OnDemandPlan(
                        lookup,
                        null,
                        plan.condition(),
                        selection.orderedBy(new Expression.Slot(0, Type.LONG)),
                        plan.change())
                : plan;
    }

    private Expression condition(Single single, Namespace names) {
        ExpressionChecker expressions = new ExpressionChecker(checking, names);
        List<Expression> conditions = new ArrayList<>(
                List.of(expressions.condition(single.conditions().on())));
        for (InputSyntax.StepSyntax step : single.source().steps()) {
            if (!(step instanceof InputSyntax.FilterSyntax filter)) {
                throw single.span()
                        .error("a query on demand takes no window or stream function", "choose its rows with ON");
            }
            conditions.add(expressions.condition(filter.condition()));
        }
        takeWhere(expressions).ifPresent(conditions::add);
        return new Expression.And(conditions);
    }

    /** A WHERE that names only the source's attributes chooses its rows, as in SQL. Any other tests the results. */
    private Optional<Expression> takeWhere(ExpressionChecker expressions) {
        QuerySyntax.Having having = query.having();
        if (having == null || !having.writtenAsWhere()) {
            return Optional.empty();
        }
        try {
            Expression condition = expressions.condition(having.condition());
            query = query.withoutHaving();
            return Optional.of(condition);
        } catch (InvalidWorkerException namesResults) {
            return Optional.empty();
        }
    }

    private OnDemandPlan plan(
            @Nullable Lookup table, @Nullable StreamPlan window, Expression condition, Namespace names) {
        SelectionChecker.Checked selection =
                new SelectionChecker(checking, query, names).check(EventKinds.CURRENT, false);
        QuerySyntax.Action action = query.action();
        return new OnDemandPlan(
                table,
                window,
                condition,
                selection.selection(),
                action == null ? null : new OutputChecker(checking, action, selection).toTable());
    }
}
