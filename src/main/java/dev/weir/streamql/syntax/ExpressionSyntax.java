package dev.weir.streamql.syntax;

import dev.weir.streamql.diagnostic.Span;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

public sealed interface ExpressionSyntax {
    Span span();

    /** Whether it calls, at any depth, a function whose name passes the test. */
    default boolean calls(Predicate<Name> test) {
        List<ExpressionSyntax> operands = List.of();
        if (this instanceof Invocation call) {
            if (test.test(call.name())) {
                return true;
            }
            operands = call.arguments();
        } else if (this instanceof Calculation calculation) {
            operands = List.of(calculation.left(), calculation.right());
        } else if (this instanceof Relation relation) {
            operands = List.of(relation.left(), relation.right());
        } else if (this instanceof Conjunction conjunction) {
            operands = conjunction.operands();
        } else if (this instanceof Disjunction disjunction) {
            operands = disjunction.operands();
        } else if (this instanceof Negation negation) {
            operands = List.of(negation.operand());
        } else if (this instanceof NullTest nullTest) {
            operands = List.of(nullTest.operand());
        } else if (this instanceof Membership membership) {
            operands = List.of(membership.condition());
        }
        for (ExpressionSyntax operand : operands) {
            if (operand.calls(test)) {
                return true;
            }
        }
        return false;
    }

    /** An Integer, Long, Float, Double, Boolean or String, or null. A duration is a Long. */
    record Literal(@Nullable Object value, Span span) implements ExpressionSyntax {}

    /**
     * {@code name}, {@code source.name} or {@code source[position].name}; a lone {@code source[position]}
     * has its source in {@code name}. A negative position counts from the end, where {@code last} is -1.
     */
    record Reference(@Nullable Name source, @Nullable Integer position, Name name, Span span)
            implements ExpressionSyntax {}

    /** The name includes the namespace, as in {@code str:concat}. */
    record Invocation(Name name, List<ExpressionSyntax> arguments, Span span) implements ExpressionSyntax {}

    record Calculation(Arithmetic operator, ExpressionSyntax left, ExpressionSyntax right, Span span)
            implements ExpressionSyntax {}

    record Relation(Comparison operator, ExpressionSyntax left, ExpressionSyntax right, Span span)
            implements ExpressionSyntax {}

    record Conjunction(List<ExpressionSyntax> operands, Span span) implements ExpressionSyntax {}

    record Disjunction(List<ExpressionSyntax> operands, Span span) implements ExpressionSyntax {}

    record Negation(ExpressionSyntax operand, Span span) implements ExpressionSyntax {}

    record NullTest(ExpressionSyntax operand, Span span) implements ExpressionSyntax {}

    record Membership(ExpressionSyntax condition, Name table, Span span) implements ExpressionSyntax {}
}
