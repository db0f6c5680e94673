package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.plan.Expression;
import java.util.List;
import java.util.Optional;

/** The conversions that need no {@code convert}: a number to a wider one, and anything to an object. */
final class Widening {
    private Widening() {}

    static boolean isNull(Expression expression) {
        return expression instanceof Expression.Constant constant && constant.value() == null;
    }

    static boolean fits(Expression expression, Type type) {
        return isNull(expression) || expression.type().widensTo(type);
    }

    /** The narrowest type that all of them fit. It is an object only if one of them is, or all are null. */
    static Optional<Type> common(List<Expression> expressions) {
        List<Type> types = expressions.stream()
                .filter(expression -> !isNull(expression))
                .map(Expression::type)
                .toList();
        return types.isEmpty()
                ? Optional.of(Type.OBJECT)
                : types.stream()
                        .filter(wide -> types.stream().allMatch(type -> type.widensTo(wide)))
                        .findFirst();
    }

    static Expression to(Type type, Expression expression) {
        if (isNull(expression)) {
            return new Expression.Constant(null, type);
        }
        if (expression.type() == type || type == Type.OBJECT) {
            return expression;
        }
        if (expression instanceof Expression.Constant constant && constant.value() instanceof Number number) {
            return new Expression.Constant(type.cast(number), type);
        }
        return new Expression.Widen(expression, type);
    }

    /** The expression as a value of an attribute of the owner, such as "table Totals". */
    static Expression assign(String owner, Attribute attribute, Expression expression, Span span) {
        if (!fits(expression, attribute.type())) {
            throw span.error(
                    "attribute '" + attribute.name() + "' of " + owner + " is "
                            + attribute.type().described() + ", but this is "
                            + expression.type().described(),
                    "use convert(…, '" + attribute.type() + "'), or change its type");
        }
        return to(attribute.type(), expression);
    }
}
