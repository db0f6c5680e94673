package dev.weir.streamql.check;

import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.parse.Parsing;
import dev.weir.streamql.plan.Expression;
import java.util.ArrayList;
import java.util.List;

/** Checks the condition of an expression window, which is written inside a string. */
final class WindowConditions {
    private WindowConditions() {}

    static Expression check(Checking checking, Expression.Constant text, Span span, Part stream) {
        int width = stream.attributes().size();
        Part last = new Part(List.of("last"), stream.owner(), stream.attributes(), new Part.Slots(0, width));
        Part first = new Part(
                List.of("first"), stream.owner(), stream.attributes(), new Part.Slots(width + 1, 2 * width + 1));
        List<Expression.Call> aggregates = new ArrayList<>();
        ExpressionChecker expressions =
                new ExpressionChecker(checking, Namespace.of(last).then(Namespace.of(first)), (overloads, call) -> {
                    aggregates.add(new ExpressionChecker(checking, Namespace.of(stream)).call(overloads, call));
                    return new Expression.Slot(
                            first.end() + aggregates.size() - 1,
                            aggregates.get(aggregates.size() - 1).type());
                });
        try {
            Expression condition = expressions.condition(Parsing.expression(String.valueOf(text.value())));
            return new Expression.OverWindow(condition, List.copyOf(aggregates));
        } catch (InvalidWorkerException invalid) {
            Diagnostic error = invalid.errors().get(0);
            throw span.error("in this expression: " + error.message(), error.advice());
        }
    }
}
