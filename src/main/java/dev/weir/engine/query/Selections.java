package dev.weir.engine.query;

import dev.weir.engine.event.Failures;
import dev.weir.engine.expression.Expressions;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.QueryPlan;
import dev.weir.streamql.plan.Selection;
import dev.weir.streamql.syntax.QuerySyntax;
import dev.weir.streamql.syntax.QuerySyntax.Rate;
import java.util.Optional;
import java.util.stream.IntStream;

/** Compiles a selection, with its order and its output rate. */
final class Selections {
    private Selections() {}

    static Stage compile(QueryPlan query, Expressions expressions, Failures failures) {
        Selection plan = query.selection();
        Rate rate = query.rate();
        if (rate == null) {
            return compile(plan, query.input().expiry(), false, expressions, failures);
        }
        if (rate.mode() == QuerySyntax.RateMode.SNAPSHOT && isWindowed(query.input())) {
            Stage selection = compile(plan, Input.Expiry.NEVER, false, expressions, failures);
            return (scope, next) -> new Snapshots(rate.every(), scope, selection.build(scope, next));
        }
        return compile(plan, query.input().expiry(), true, expressions, failures)
                .then((scope, next) -> Rates.limiter(rate, plan.columns().size(), scope, next));
    }

    /** The slot that each column is, if the query puts out those of each current event, and does no more. */
    static Optional<int[]> picked(QueryPlan query) {
        Selection plan = query.selection();
        int[] slots = plan.columns().stream()
                .mapToInt(column ->
                        column instanceof Expression.Slot slot && slot.index() < plan.inputWidth() ? slot.index() : -1)
                .toArray();
        boolean isPlain = query.rate() == null
                && !plan.isGrouped()
                && !Ordering.isNeeded(plan)
                && plan.having().equals(Expression.always())
                && !plan.kinds().expired();
        return isPlain && IntStream.of(slots).allMatch(slot -> slot >= 0) ? Optional.of(slots) : Optional.empty();
    }

    private static boolean isWindowed(Input input) {
        if (input instanceof Input.StreamJoin join) {
            return isWindowed(join.left().events())
                    && isWindowed(join.right().events())
                    && join.left().triggers()
                    && join.right().triggers();
        }
        return input instanceof Input.TableJoin join ? isWindowed(join.events()) : input.expiry() != Input.Expiry.NEVER;
    }

    /** If it is keyed, each row has its group's key after its columns. */
    static Stage compile(
            Selection plan, Input.Expiry expiry, boolean keyed, Expressions expressions, Failures failures) {
        RowMaker rows = new RowMaker(plan, keyed, expressions, failures);
        Stage ordering = Ordering.isNeeded(plan) ? (scope, next) -> new Ordering(plan, rows.width(), next) : Stage.NONE;
        if (plan.isGrouped()) {
            Grouping.Compiled compiled = new Grouping.Compiled(plan, rows, expiry, expressions, failures);
            return (scope, next) -> new Grouping(compiled, scope, ordering.build(scope, next));
        }
        return (scope, next) -> new Projection(rows, ordering.build(scope, next));
    }
}
