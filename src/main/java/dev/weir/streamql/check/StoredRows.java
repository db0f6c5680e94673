package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.AggregationPlan;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Expression.And;
import dev.weir.streamql.plan.Expression.Compare;
import dev.weir.streamql.plan.Expression.Constant;
import dev.weir.streamql.plan.Expression.Derive;
import dev.weir.streamql.plan.Expression.Slot;
import dev.weir.streamql.plan.Granularity;
import dev.weir.streamql.plan.Lookup;
import dev.weir.streamql.plan.TablePlan;
import dev.weir.streamql.plan.Timestamps;
import dev.weir.streamql.syntax.Comparison;
import dev.weir.streamql.syntax.ExpressionSyntax;
import dev.weir.streamql.syntax.InputSyntax;
import dev.weir.streamql.syntax.InputSyntax.Conditions;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A table or an aggregation as a query reads it: in a join, or on demand. */
final class StoredRows {
    private final Checking checking;
    private final InputSyntax.Source source;
    private final int offset;
    private final @Nullable AggregationPlan aggregation;
    private final TablePlan table;

    /** Its rows are laid into the slots from the offset on. */
    StoredRows(Checking checking, InputSyntax.Source source, int offset) {
        this.checking = checking;
        this.source = source;
        this.offset = offset;
        this.aggregation = checking.symbols.findAggregation(source.name()).orElse(null);
        this.table = aggregation == null ? checking.symbols.table(source.name()) : aggregation.table();
    }

    static void refuseRange(Conditions conditions) {
        ExpressionSyntax first = conditions.within().isEmpty()
                ? conditions.per()
                : conditions.within().get(0);
        if (first != null) {
            throw first.span().error("WITHIN and PER belong to an aggregation", "remove them");
        }
    }

    boolean isAggregation() {
        return aggregation != null;
    }

    Part part() {
        return aggregation == null
                ? Part.of(source, "table", table.attributes(), offset)
                : Part.of(source, "aggregation", aggregation.attributes(), offset);
    }

    int end() {
        return offset + table.attributes().size();
    }

    /** The rows that meet the condition and, for an aggregation, its WITHIN and PER, which may name the event. */
    Lookup lookup(Conditions conditions, Namespace event, Expression condition) {
        if (aggregation == null) {
            refuseRange(conditions);
            return Lookups.plan(checking, table, offset, condition);
        }
        ExpressionSyntax per = conditions.per();
        List<ExpressionSyntax> within = conditions.within();
        if (per == null || within.isEmpty()) {
            throw source.name()
                    .span()
                    .error(
                            "an aggregation is read over a range of time, by one granularity",
                            "add WITHIN start, end PER 'days'");
        }
        Set<Granularity> kept = aggregation.retention().keySet();
        ExpressionChecker expressions = new ExpressionChecker(checking, event);
        Expression granularity = derive(
                expressions,
                per,
                "per",
                Type.STRING,
                name -> Granularity.named(String.valueOf(name))
                        .filter(kept::contains)
                        .orElseThrow(() -> new IllegalArgumentException(
                                "aggregation " + source.name() + " is kept by " + kept + ", and not by '" + name + "'"))
                        .toString());
        boolean wildcard = within.size() == 1;
        Expression from = derive(
                expressions,
                within.get(0),
                "from",
                Type.LONG,
                time -> wildcard ? Timestamps.range(time).start() : Timestamps.instant(time));
        Expression to = derive(
                expressions,
                within.get(within.size() - 1),
                "to",
                Type.LONG,
                time -> wildcard ? Timestamps.range(time).end() : Timestamps.instant(time));
        Slot start = new Slot(offset, Type.LONG);
        return Lookups.plan(
                checking,
                table,
                offset,
                new And(List.of(
                        new Compare(
                                Comparison.EQUAL,
                                new Slot(offset + aggregation.granularityColumn(), Type.STRING),
                                granularity),
                        new Compare(Comparison.GREATER_OR_EQUAL, start, from),
                        new Compare(Comparison.LESS, start, to),
                        condition)));
    }

    /** A constant is worked out now, so that a bad one is an error in the text. */
    static Expression derive(
            ExpressionChecker expressions, ExpressionSyntax syntax, String name, Type type, Derive.Rule rule) {
        Expression operand = expressions.check(syntax);
        if (operand.type() != Type.STRING
                && !(type == Type.LONG && operand.type().widensTo(Type.LONG))) {
            throw syntax.span()
                    .error("this must be a string" + (type == Type.LONG ? " or a long" : "") + ", but it is "
                            + operand.type().described());
        }
        try {
            return operand instanceof Constant constant
                    ? new Constant(rule.apply(constant.value()), type)
                    : new Derive(name, rule, operand, type);
        } catch (IllegalArgumentException unreadable) {
            throw syntax.span().error(String.valueOf(unreadable.getMessage()));
        }
    }
}
