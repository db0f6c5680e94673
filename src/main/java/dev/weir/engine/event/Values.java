package dev.weir.engine.event;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.weir.streamql.declaration.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Comparison and conversion of the values that {@link Type} describes. */
public final class Values {
    private static final int LONGEST_QUOTE = 60;
    private static final double LONG_RANGE = 0x1p63;
    private static final Pattern DECIMAL =
            Pattern.compile("[+-]?(?:NaN|Infinity|(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?)");

    private Values() {}

    /** Orders two numbers, two strings or two bools of one type. */
    @SuppressWarnings("unchecked")
    public static int compare(Object left, Object right) {
        return ((Comparable<Object>) left).compareTo(right);
    }

    /** Orders rows by their slots from {@code first} on, each rising or falling, with nulls last. */
    public static Comparator<@Nullable Object[]> order(int first, List<Boolean> descending) {
        return (left, right) -> {
            int order = 0;
            for (int i = 0; order == 0 && i < descending.size(); i++) {
                Object a = left[first + i];
                Object b = right[first + i];
                order = a == null || b == null
                        ? Boolean.compare(a == null, b == null)
                        : descending.get(i) ? compare(b, a) : compare(a, b);
            }
            return order;
        };
    }

    /** A value that equals another's key if the two are equal, whatever types of number they are. */
    public static @Nullable Object key(@Nullable Object value) {
        if (value instanceof Integer number) {
            return number.longValue();
        }
        if (value instanceof Double || value instanceof Float) {
            double real = ((Number) value).doubleValue();
            if (real == Math.rint(real) && Math.abs(real) < LONG_RANGE) {
                return (long) real;
            }
            return real;
        }
        return value;
    }

    /** A string as it is, and anything else as JSON would have it. */
    public static String text(@Nullable Object value) {
        if (value instanceof String text) {
            return text;
        }
        // Java 17 and later releases print some doubles differently. Jackson prints the same on all.
        if (value instanceof Double number) {
            return NumberOutput.toString(number, true);
        }
        if (value instanceof Float number) {
            return NumberOutput.toString(number, true);
        }
        return value instanceof Map || value instanceof Collection ? Json.text(value) : String.valueOf(value);
    }

    /** The value for a message: its kind, and its start. */
    public static String describe(@Nullable Object value) {
        if (value == null) {
            return "null";
        }
        if (value instanceof Map || value instanceof Collection) {
            return value instanceof Map ? "an object" : "an array";
        }
        String text = Json.text(value);
        return (value instanceof String ? "the string " : value instanceof Number ? "the number " : "")
                + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "…" : text);
    }

    /** The value as another type, or null if it has no meaning there. Fractions are cut off. */
    public static @Nullable Object convert(@Nullable Object value, Type type) {
        if (value == null || type == Type.OBJECT) {
            return value;
        }
        if (type == Type.STRING) {
            return text(value);
        }
        if (value instanceof String text) {
            return type == Type.BOOL ? Boolean.valueOf(text) : parse(text, type);
        }
        if (value instanceof Boolean flag) {
            return type == Type.BOOL ? flag : type.cast(flag ? 1 : 0);
        }
        if (value instanceof Number number) {
            return type == Type.BOOL ? Boolean.valueOf(number.doubleValue() == 1) : type.cast(number);
        }
        return null;
    }

    private static @Nullable Number parse(String text, Type type) {
        try {
            return switch (type) {
                case INT -> Integer.valueOf(text);
                case LONG -> Long.valueOf(text);
                case FLOAT -> DECIMAL.matcher(text.strip()).matches() ? Float.valueOf(text) : null;
                default -> DECIMAL.matcher(text.strip()).matches() ? Double.valueOf(text) : null;
            };
        } catch (NumberFormatException notANumber) {
            return null;
        }
    }

    /**
     * The value as the given type, where that loses nothing but a real number's last digits. Otherwise
     * it throws an {@link EventException}.
     */
    public static @Nullable Object cast(@Nullable Object value, Type type) {
        if (value == null || type == Type.OBJECT || Type.of(value) == type) {
            return value;
        }
        if (!(value instanceof Number number) || !type.isNumber()) {
            throw new EventException("expected " + type.described() + " but got " + describe(value));
        }
        Number cast = type.cast(number);
        if (type.widensTo(Type.LONG) ? !isExactly(number, cast.longValue()) : Double.isInfinite(cast.doubleValue())) {
            throw new EventException(describe(value) + " does not fit " + type.described());
        }
        return cast;
    }

    private static boolean isExactly(Number number, long whole) {
        if (number instanceof BigDecimal decimal) {
            return decimal.compareTo(BigDecimal.valueOf(whole)) == 0;
        }
        return number instanceof BigInteger big
                ? big.equals(BigInteger.valueOf(whole))
                : Long.valueOf(whole).equals(key(number));
    }

    /** Whether the text has no half of a surrogate pair, so that UTF-8 can hold it. */
    public static boolean isWellFormed(String text) {
        for (int i = 0; i < text.length(); i++) {
            char unit = text.charAt(i);
            if (Character.isSurrogate(unit)) {
                i++;
                if (i == text.length() || !Character.isSurrogatePair(unit, text.charAt(i))) {
                    return false;
                }
            }
        }
        return true;
    }
}
