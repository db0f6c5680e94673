package dev.weir.function.math;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Evaluator;
import dev.weir.function.common.Prepared;
import dev.weir.function.common.Strict;
import dev.weir.streamql.declaration.Type;
import java.math.BigInteger;

/** Numbers to and from their digits. */
final class Digits {
    /** Reading digits takes the square of their number. */
    private static final int MOST_DIGITS = 1000;

    private Digits() {}

    static String unsigned(Number whole, int base) {
        return whole instanceof Integer small
                ? Integer.toUnsignedString(small, base)
                : Long.toUnsignedString(whole.longValue(), base);
    }

    static String hexadecimal(Number value) {
        if (value instanceof Float real) {
            return Float.toHexString(real);
        }
        return value instanceof Double real ? Double.toHexString(real) : unsigned(value, 16);
    }

    static Object parse(String text, Type type) {
        if (Values.convert(text, type) instanceof Number number
                && (!Double.isInfinite(number.doubleValue()) || text.contains("Infinity"))) {
            return number;
        }
        throw new EventException(Values.describe(text) + " is not " + type.described());
    }

    static Evaluator conversion(Arguments arguments) {
        Prepared.vet(arguments, 1, Digits::base);
        Prepared.vet(arguments, 2, Digits::base);
        return Strict.of(arguments, values -> convert((String) values[0], base(values[1]), base(values[2])));
    }

    private static String convert(String digits, int from, int to) {
        if (digits.length() > MOST_DIGITS) {
            throw new EventException("the number has more than " + MOST_DIGITS + " digits");
        }
        try {
            return new BigInteger(digits, from).toString(to);
        } catch (NumberFormatException malformed) {
            throw new EventException(Values.describe(digits) + " is not a number in base " + from);
        }
    }

    private static int base(Object value) {
        int base = (Integer) value;
        if (base < Character.MIN_RADIX || base > Character.MAX_RADIX) {
            throw new EventException("a base must be from 2 to 36, but is " + base);
        }
        return base;
    }
}
