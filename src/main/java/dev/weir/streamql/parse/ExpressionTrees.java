package dev.weir.streamql.parse;

import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.grammar.StreamQlParser;
import dev.weir.streamql.grammar.StreamQlParser.BinaryOperandContext;
import dev.weir.streamql.grammar.StreamQlParser.CallContext;
import dev.weir.streamql.grammar.StreamQlParser.CallOperandContext;
import dev.weir.streamql.grammar.StreamQlParser.ConjunctionContext;
import dev.weir.streamql.grammar.StreamQlParser.ExpressionContext;
import dev.weir.streamql.grammar.StreamQlParser.LiteralOperandContext;
import dev.weir.streamql.grammar.StreamQlParser.MembershipContext;
import dev.weir.streamql.grammar.StreamQlParser.NestedOperandContext;
import dev.weir.streamql.grammar.StreamQlParser.NullTestOperandContext;
import dev.weir.streamql.grammar.StreamQlParser.OperandContext;
import dev.weir.streamql.grammar.StreamQlParser.PositionContext;
import dev.weir.streamql.grammar.StreamQlParser.ReferenceContext;
import dev.weir.streamql.grammar.StreamQlParser.ReferenceOperandContext;
import dev.weir.streamql.grammar.StreamQlParser.UnaryOperandContext;
import dev.weir.streamql.syntax.Arithmetic;
import dev.weir.streamql.syntax.Comparison;
import dev.weir.streamql.syntax.ExpressionSyntax;
import dev.weir.streamql.syntax.ExpressionSyntax.Calculation;
import dev.weir.streamql.syntax.ExpressionSyntax.Conjunction;
import dev.weir.streamql.syntax.ExpressionSyntax.Disjunction;
import dev.weir.streamql.syntax.ExpressionSyntax.Invocation;
import dev.weir.streamql.syntax.ExpressionSyntax.Literal;
import dev.weir.streamql.syntax.ExpressionSyntax.Membership;
import dev.weir.streamql.syntax.ExpressionSyntax.Negation;
import dev.weir.streamql.syntax.ExpressionSyntax.NullTest;
import dev.weir.streamql.syntax.ExpressionSyntax.Reference;
import dev.weir.streamql.syntax.ExpressionSyntax.Relation;
import dev.weir.streamql.syntax.Name;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Builds expressions. It counts operators as nesting, since every later stage recurses through them. */
final class ExpressionTrees {
    private ExpressionTrees() {}

    static ExpressionSyntax expression(ExpressionContext context) {
        return disjunction(context, 0);
    }

    static @Nullable ExpressionSyntax optional(@Nullable ExpressionContext context) {
        return context == null ? null : expression(context);
    }

    static List<ExpressionSyntax> all(List<ExpressionContext> contexts) {
        return contexts.stream().map(ExpressionTrees::expression).toList();
    }

    static Invocation call(CallContext context) {
        return call(context, 0);
    }

    static Reference reference(ReferenceContext context) {
        Name first = Leaves.name(context.streamName());
        Integer position = context.position() == null ? null : position(context.position());
        return context.word() == null
                ? new Reference(null, position, first, Leaves.span(context))
                : new Reference(first, position, Leaves.name(context.word()), Leaves.span(context));
    }

    private static int position(PositionContext context) {
        int count =
                context.INTEGER() == null ? 0 : Leaves.count(context.INTEGER().getSymbol());
        return context.LAST() == null ? count : -1 - count;
    }

    private static ExpressionSyntax disjunction(ExpressionContext context, int depth) {
        List<ExpressionSyntax> operands = new ArrayList<>();
        for (ConjunctionContext conjunction : context.conjunction()) {
            operands.add(conjunction(conjunction, depth));
        }
        return operands.size() == 1 ? operands.get(0) : new Disjunction(operands, Leaves.span(context));
    }

    private static ExpressionSyntax conjunction(ConjunctionContext context, int depth) {
        List<ExpressionSyntax> operands = new ArrayList<>();
        for (MembershipContext membership : context.membership()) {
            ExpressionSyntax operand = operand(membership.operand(), depth);
            operands.add(
                    membership.IN() == null
                            ? operand
                            : new Membership(operand, Leaves.name(membership.name()), Leaves.span(membership)));
        }
        return operands.size() == 1 ? operands.get(0) : new Conjunction(operands, Leaves.span(context));
    }

    private static ExpressionSyntax operand(OperandContext context, int depth) {
        Span span = Leaves.span(context);
        if (depth > Parsing.MOST_DEPTH) {
            throw Parsing.tooDeep(span);
        }
        if (context instanceof NestedOperandContext nested) {
            return disjunction(nested.expression(), depth + 1);
        }
        if (context instanceof LiteralOperandContext literal) {
            return new Literal(Leaves.literal(literal.literal()), span);
        }
        if (context instanceof CallOperandContext call) {
            return call(call.call(), depth);
        }
        if (context instanceof ReferenceOperandContext reference) {
            return reference(reference.reference());
        }
        if (context instanceof NullTestOperandContext test) {
            NullTest isNull = new NullTest(operand(test.operand(), depth + 1), span);
            return test.NOT() == null ? isNull : new Negation(isNull, span);
        }
        if (context instanceof UnaryOperandContext unary) {
            ExpressionSyntax operand = operand(unary.operand(), depth + 1);
            return unary.NOT() != null
                    ? new Negation(operand, span)
                    : new Calculation(Arithmetic.SUBTRACT, new Literal(0, span), operand, span);
        }
        BinaryOperandContext binary = (BinaryOperandContext) context;
        return binary(
                binary.operator, operand(binary.operand(0), depth + 1), operand(binary.operand(1), depth + 1), span);
    }

    private static ExpressionSyntax binary(Token operator, ExpressionSyntax left, ExpressionSyntax right, Span span) {
        return switch (operator.getType()) {
            case StreamQlParser.PLUS -> new Calculation(Arithmetic.ADD, left, right, span);
            case StreamQlParser.MINUS -> new Calculation(Arithmetic.SUBTRACT, left, right, span);
            case StreamQlParser.STAR -> new Calculation(Arithmetic.MULTIPLY, left, right, span);
            case StreamQlParser.SLASH -> new Calculation(Arithmetic.DIVIDE, left, right, span);
            case StreamQlParser.PERCENT -> new Calculation(Arithmetic.REMAINDER, left, right, span);
            case StreamQlParser.LESS -> new Relation(Comparison.LESS, left, right, span);
            case StreamQlParser.LESS_OR_EQUAL -> new Relation(Comparison.LESS_OR_EQUAL, left, right, span);
            case StreamQlParser.GREATER -> new Relation(Comparison.GREATER, left, right, span);
            case StreamQlParser.GREATER_OR_EQUAL -> new Relation(Comparison.GREATER_OR_EQUAL, left, right, span);
            case StreamQlParser.NOT_EQUAL -> new Relation(Comparison.NOT_EQUAL, left, right, span);
            default -> new Relation(Comparison.EQUAL, left, right, span);
        };
    }

    private static Invocation call(CallContext context, int depth) {
        Name name = context.namespace == null
                ? new Name(context.getStart().getText().replace("`", ""), Leaves.span(context.getStart()))
                : new Name(
                        Leaves.name(context.namespace) + ":" + Leaves.name(context.word()),
                        Leaves.span(context.namespace).through(Leaves.span(context.word())));
        List<ExpressionSyntax> arguments = new ArrayList<>();
        for (ExpressionContext argument : context.expression()) {
            arguments.add(disjunction(argument, depth + 1));
        }
        return new Invocation(name, arguments, Leaves.span(context));
    }
}
