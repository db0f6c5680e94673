package dev.weir.function.math;

import static dev.weir.engine.library.Declaration.declare;
import static dev.weir.streamql.declaration.Signature.Trait.VOLATILE;

import dev.weir.engine.event.Values;
import dev.weir.engine.library.Definition;
import dev.weir.function.common.Prepared;
import dev.weir.function.common.Strict;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Type;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The functions named {@code math:…}. */
public final class MathFunctions {
    private static final Parameter REAL = Parameter.of("value", Type.DOUBLE);
    private static final Parameter WHOLE = Parameter.of("value", Type.INT, Type.LONG);
    private static final Parameter TEXT = Parameter.of("text", Type.STRING);

    public static final List<Definition> ALL = List.of(
            unary("abs", "The value without its sign.", StrictMath::abs),
            inverse("acos", "cosine", StrictMath::acos),
            inverse("asin", "sine", StrictMath::asin),
            unary("atan", "The angle in radians whose tangent is the value.", StrictMath::atan),
            binary(
                    "atan",
                    "The angle in radians whose tangent is rise over run, in the quadrant that their signs give.",
                    "rise",
                    "run",
                    StrictMath::atan2),
            declare("math:bin", "The binary digits. A negative number is written in two's complement.")
                    .takes(WHOLE)
                    .returns(Type.STRING)
                    .strict((Number value) -> Digits.unsigned(value, 2)),
            unary("cbrt", "The cube root.", StrictMath::cbrt),
            unary("ceil", "The value rounded up to a whole number.", StrictMath::ceil),
            declare("math:conv", "A whole number's digits in another base. Bases go from 2 to 36.")
                    .takes(
                            Parameter.of("digits", Type.STRING),
                            Parameter.of("from", Type.INT),
                            Parameter.of("to", Type.INT))
                    .returns(Type.STRING)
                    .scalar(Digits::conversion),
            binary(
                    "copySign",
                    "The first number with the sign of the second.",
                    "magnitude",
                    "sign",
                    StrictMath::copySign),
            unary("cos", "The cosine of an angle in radians.", StrictMath::cos),
            unary("cosh", "The hyperbolic cosine.", StrictMath::cosh),
            declare("math:e", "The base of natural logarithms.")
                    .returns(Type.DOUBLE)
                    .scalar(arguments -> event -> Math.E),
            unary("exp", "The number e to the power of the value.", StrictMath::exp),
            unary("floor", "The value rounded down to a whole number.", StrictMath::floor),
            declare("math:getExponent", "The power of two in the value's floating-point form.")
                    .takes(Parameter.number("value"))
                    .returns(Type.INT)
                    .strict((Number value) -> value instanceof Float real
                            ? Math.getExponent(real)
                            : Math.getExponent(value.doubleValue())),
            declare("math:hex", "The hexadecimal digits of a whole number, or a real number in the form `0x1.8p1`.")
                    .takes(Parameter.number("value"))
                    .returns(Type.STRING)
                    .strict(Digits::hexadecimal),
            declare("math:isInfinite", "Whether the value is an infinity.")
                    .takes(REAL)
                    .returns(Type.BOOL)
                    .strict((Double value) -> value.isInfinite()),
            declare("math:isNan", "Whether the value is NaN.")
                    .takes(REAL)
                    .returns(Type.BOOL)
                    .strict((Double value) -> value.isNaN()),
            unary("ln", "The natural logarithm.", StrictMath::log),
            binary("log", "The logarithm to the given base.", "value", "base", MathFunctions::logarithm),
            unary("log10", "The logarithm to base 10.", StrictMath::log10),
            unary("log2", "The logarithm to base 2.", value -> logarithm(value, 2)),
            binary("max", "The larger of two numbers.", "value", "other", StrictMath::max),
            binary("min", "The smaller of two numbers.", "value", "other", StrictMath::min),
            declare("math:oct", "The octal digits. A negative number is written in two's complement.")
                    .takes(WHOLE)
                    .returns(Type.STRING)
                    .strict((Number value) -> Digits.unsigned(value, 8)),
            parser("Double", Type.DOUBLE),
            parser("Float", Type.FLOAT),
            parser("Int", Type.INT),
            parser("Long", Type.LONG),
            declare(
                            "math:percentile",
                            "The value that p percent of the numbers do not exceed, or the mean of two where that falls exactly between them. Null and NaN are left out.")
                    .takes(REAL, Parameter.of("p", Type.DOUBLE))
                    .returns(Type.DOUBLE)
                    .aggregate(Percentile::plan),
            declare("math:pi", "A circle's circumference over its diameter.")
                    .returns(Type.DOUBLE)
                    .scalar(arguments -> event -> Math.PI),
            binary("power", "The value to the power of the exponent.", "value", "exponent", StrictMath::pow),
            declare("math:rand", "A random number from 0 up to but not including 1.")
                    .returns(Type.DOUBLE)
                    .is(VOLATILE)
                    .scalar(arguments -> event -> ThreadLocalRandom.current().nextDouble()),
            declare(
                            "math:rand",
                            "The next number of the seed's random sequence, which starts again when the seed changes or the worker restarts.")
                    .takes(Parameter.of("seed", Type.LONG))
                    .returns(Type.DOUBLE)
                    .is(VOLATILE)
                    .scalar(arguments -> {
                        Prepared<Random> sequence = Prepared.of(arguments, 0, seed -> new Random((Long) seed));
                        return Strict.of(
                                arguments, values -> sequence.from(values[0]).nextDouble());
                    }),
            // Without this overload, a whole number would be widened to a float and lose digits.
            declare("math:round", "The whole number itself.")
                    .takes(WHOLE.shared())
                    .returns(Result.SHARED)
                    .strict((Number value) -> value),
            declare("math:round", "The nearest int. A half goes up.")
                    .takes(Parameter.of("value", Type.FLOAT))
                    .returns(Type.INT)
                    .strict((Float value) -> rounded(value, Type.INT)),
            declare("math:round", "The nearest long. A half goes up.")
                    .takes(REAL)
                    .returns(Type.LONG)
                    .strict((Double value) -> rounded(value, Type.LONG)),
            declare("math:signum", "1 for a positive value, -1 for a negative one, 0 for zero, and null for NaN.")
                    .takes(REAL)
                    .returns(Type.INT)
                    .strict((Double value) -> value.isNaN() ? null : Integer.valueOf((int) Math.signum(value))),
            unary("sin", "The sine of an angle in radians.", StrictMath::sin),
            unary("sinh", "The hyperbolic sine.", StrictMath::sinh),
            unary("sqrt", "The square root.", StrictMath::sqrt),
            unary("tan", "The tangent of an angle in radians.", StrictMath::tan),
            unary("tanh", "The hyperbolic tangent.", StrictMath::tanh),
            unary("toDegrees", "An angle in radians as degrees.", StrictMath::toDegrees),
            unary("toRadians", "An angle in degrees as radians.", StrictMath::toRadians));

    private MathFunctions() {}

    private static Definition unary(String name, String description, DoubleUnaryOperator body) {
        return declare("math:" + name, description)
                .takes(REAL)
                .returns(Type.DOUBLE)
                .strict((Double value) -> body.applyAsDouble(value));
    }

    private static Definition binary(
            String name, String description, String first, String second, DoubleBinaryOperator body) {
        return declare("math:" + name, description)
                .takes(Parameter.of(first, Type.DOUBLE), Parameter.of(second, Type.DOUBLE))
                .returns(Type.DOUBLE)
                .strict((Double left, Double right) -> body.applyAsDouble(left, right));
    }

    private static Definition inverse(String name, String ratio, DoubleUnaryOperator body) {
        return declare(
                        "math:" + name,
                        "The angle in radians whose " + ratio + " is the value, or null outside -1 to 1.")
                .takes(REAL)
                .returns(Type.DOUBLE)
                .strict((Double value) -> Math.abs(value) <= 1 ? Double.valueOf(body.applyAsDouble(value)) : null);
    }

    private static Definition parser(String name, Type type) {
        return declare("math:parse" + name, "The " + type + " that the text spells. Any other text fails the event.")
                .takes(TEXT)
                .returns(type)
                .strict((String text) -> Digits.parse(text, type));
    }

    /** A quotient of logarithms may miss a whole number by a digit, which {@code math:floor} would then show. */
    private static double logarithm(double value, double base) {
        double quotient = StrictMath.log(value) / StrictMath.log(base);
        double whole = Math.rint(quotient);
        return StrictMath.pow(base, whole) == value ? whole : quotient;
    }

    private static @Nullable Object rounded(double value, Type type) {
        // From 2^52 on, every double is whole, and Math.round would hide an overflow.
        return Values.cast(Math.abs(value) < 0x1p52 ? (double) Math.round(value) : value, type);
    }
}
