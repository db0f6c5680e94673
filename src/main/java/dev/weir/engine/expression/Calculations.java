package dev.weir.engine.expression;

import dev.weir.engine.library.Evaluator;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.syntax.Arithmetic;

/** Arithmetic as Java does it, except that a null operand or a zero divisor gives null. */
final class Calculations {
    private Calculations() {}

    static Evaluator of(Arithmetic operator, Type type, Evaluator left, Evaluator right) {
        boolean divides = operator == Arithmetic.DIVIDE || operator == Arithmetic.REMAINDER;
        boolean whole = type.widensTo(Type.LONG);
        return event -> {
            if (!(left.evaluate(event) instanceof Number a)
                    || !(right.evaluate(event) instanceof Number b)
                    || (divides && b.doubleValue() == 0)) {
                return null;
            }
            // Narrowing the wide result gives just what the narrow operation would.
            if (whole) {
                long result = apply(operator, a.longValue(), b.longValue());
                return type == Type.INT ? (Object) (int) result : (Object) result;
            }
            double result = apply(operator, a.doubleValue(), b.doubleValue());
            return type == Type.FLOAT ? (Object) (float) result : (Object) result;
        };
    }

    private static long apply(Arithmetic operator, long a, long b) {
        return switch (operator) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case REMAINDER -> a % b;
        };
    }

    private static double apply(Arithmetic operator, double a, double b) {
        return switch (operator) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case REMAINDER -> a % b;
        };
    }
}
