package dev.weir.streamql.check;

import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Expression.And;
import dev.weir.streamql.plan.Expression.Call;
import dev.weir.streamql.plan.Expression.Compare;
import dev.weir.streamql.plan.Expression.Slot;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.syntax.Comparison;
import java.util.ArrayList;
import java.util.List;

/** Finds the parts of a condition that can be worked out from one side of a row, and so can drive an index. */
final class Equalities {
    private Equalities() {}

    /** The equalities between the slots before the offset and those from it on. */
    static Input.Keys across(Expression condition, int offset) {
        List<Expression> early = new ArrayList<>();
        List<Expression> late = new ArrayList<>();
        for (Expression conjunct : movable(condition)) {
            if (conjunct instanceof Compare compare && compare.operator() == Comparison.EQUAL) {
                boolean swapped = compare.left().readsFrom(offset);
                Expression first = swapped ? compare.right() : compare.left();
                Expression second = swapped ? compare.left() : compare.right();
                if (!first.readsFrom(offset)
                        && readsBefore(first, offset)
                        && second.readsFrom(offset)
                        && !readsBefore(second, offset)) {
                    early.add(first);
                    late.add(second);
                }
            }
        }
        return new Input.Keys(List.copyOf(early), List.copyOf(late));
    }

    /** What the slots from the offset on must meet by themselves. */
    static Expression gate(Expression condition, int offset) {
        return new And(movable(condition).stream()
                .filter(conjunct -> !readsBefore(conjunct, offset))
                .toList());
    }

    private static boolean readsBefore(Expression expression, int offset) {
        return expression.contains(part -> part instanceof Slot slot && slot.index() < offset);
    }

    /** The conjuncts that can be tested ahead of the others. A call can fail, so one that an earlier test may guard stays behind it. */
    private static List<Expression> movable(Expression condition) {
        List<Expression> movable = new ArrayList<>();
        boolean guarded = false;
        for (Expression conjunct : condition.conjuncts()) {
            if (!conjunct.isVolatile() && !(guarded && conjunct.contains(Call.class::isInstance))) {
                movable.add(conjunct);
            }
            guarded |= !(conjunct instanceof Compare compare && compare.operator() == Comparison.EQUAL);
        }
        return movable;
    }
}
