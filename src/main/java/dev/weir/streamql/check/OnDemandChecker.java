package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Vocabulary;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.parse.Parsing;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Lookup;
import dev.weir.streamql.plan.OnDemandPlan;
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

/** Checks a query that runs once, against the tables of a worker. */
public final class OnDemandChecker {
    private final Checking checking;
    private final QuerySyntax query;

    private OnDemandChecker(Checking checking, QuerySyntax query) {
        this.checking = checking;
        this.query = query;
    }

    /** Throws {@link InvalidWorkerException} if the query has an error. */
    public static OnDemandPlan check(String text, WorkerPlan worker, Vocabulary vocabulary) {
        Checking checking = new Checking(vocabulary, Variables.NONE);
        worker.streams().forEach(checking.symbols::add);
        worker.tables().forEach(checking.symbols::add);
        return new OnDemandChecker(checking, Parsing.query(text)).check();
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
            return plan(null, query, Namespace.EMPTY);
        }
        if (!(query.input() instanceof Single single)) {
            throw query.input().span().error("a query on demand reads one table");
        }
        return fromTable(single);
    }

    private OnDemandPlan fromTable(Single single) {
        TablePlan table = checking.symbols.table(single.source().name());
        InputChecker.refuseRange(single.conditions());
        Namespace names = Namespace.of(InputChecker.part(single.source(), "table", table.attributes(), 0));
        ExpressionChecker expressions = new ExpressionChecker(checking, names);
        List<Expression> conditions = new ArrayList<>(
                List.of(expressions.condition(single.conditions().on())));
        for (InputSyntax.StepSyntax step : single.source().steps()) {
            if (!(step instanceof InputSyntax.FilterSyntax filter)) {
                throw single.span().error("a table takes no window or stream function", "choose its rows with ON");
            }
            conditions.add(expressions.condition(filter.condition()));
        }
        Optional<Expression> where = whereOnRows(expressions);
        where.ifPresent(conditions::add);
        return plan(
                Lookups.plan(checking, table, 0, new Expression.And(conditions)),
                where.isPresent() ? query.withoutHaving() : query,
                names);
    }

    /** A WHERE that names only the table's attributes chooses its rows, as in SQL. Any other tests the results. */
    private Optional<Expression> whereOnRows(ExpressionChecker expressions) {
        QuerySyntax.Having having = query.having();
        if (having == null || !having.writtenAsWhere()) {
            return Optional.empty();
        }
        try {
            return Optional.of(expressions.condition(having.condition()));
        } catch (InvalidWorkerException namesResults) {
            return Optional.empty();
        }
    }

    private OnDemandPlan plan(@Nullable Lookup source, QuerySyntax rest, Namespace names) {
        SelectionChecker.Checked selection =
                new SelectionChecker(checking, rest, names).check(EventKinds.CURRENT, false);
        QuerySyntax.Action action = rest.action();
        return new OnDemandPlan(
                source,
                selection.selection(),
                action == null ? null : new OutputChecker(checking, action, selection).toTable());
    }
}
