package dev.weir.streamql.declaration;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The type of an attribute. Any value may be null. The numbers are listed from narrowest to widest. */
public enum Type {
    INT,
    LONG,
    FLOAT,
    DOUBLE,
    BOOL,
    STRING,
    /** Any of the others, a BigInteger or BigDecimal, or a List, Set or Map of such values. Never changed once made. */
    OBJECT;

    public static Optional<Type> named(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "integer" -> Optional.of(INT);
            case "boolean" -> Optional.of(BOOL);
            default ->
                Arrays.stream(values())
                        .filter(type -> type.name().equalsIgnoreCase(name))
                        .findFirst();
        };
    }

    public static List<String> names() {
        return Arrays.stream(values()).map(Type::toString).toList();
    }

    public static Type of(@Nullable Object value) {
        if (value instanceof Integer) {
            return INT;
        }
        if (value instanceof Long) {
            return LONG;
        }
        if (value instanceof Float) {
            return FLOAT;
        }
        if (value instanceof Double) {
            return DOUBLE;
        }
        if (value instanceof Boolean) {
            return BOOL;
        }
        return value instanceof String ? STRING : OBJECT;
    }

    public boolean isNumber() {
        return compareTo(DOUBLE) <= 0;
    }

    /** Whether a value of this type may stand where the other is wanted. */
    public boolean widensTo(Type other) {
        return this == other || other == OBJECT || (other.isNumber() && compareTo(other) < 0);
    }

    /** The number as this type of number, by Java's rules. */
    public Number cast(Number number) {
        return switch (this) {
            case INT -> Integer.valueOf(number.intValue());
            case LONG -> Long.valueOf(number.longValue());
            case FLOAT -> Float.valueOf(number.floatValue());
            case DOUBLE -> Double.valueOf(number.doubleValue());
            default -> number;
        };
    }

    /** The name with its article, for messages. */
    public String described() {
        return (this == INT || this == OBJECT ? "an " : "a ") + this;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
