package dev.weir.format.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.streamql.declaration.Type;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Base64;
import java.util.Collection;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A plain value as the kind that a schema asks for. A mismatch is an {@link EventException}, and so is null. */
final class PlainValues {
    private PlainValues() {}

    static EventException mismatch(String expected, @Nullable Object value) {
        return new EventException("expected " + expected + " but got " + Values.describe(value));
    }

    private static Object cast(@Nullable Object value, Type type) {
        Object cast = Values.cast(value, type);
        if (cast == null) {
            throw mismatch(type.described(), null);
        }
        return cast;
    }

    static boolean asBool(@Nullable Object value) {
        return (Boolean) cast(value, Type.BOOL);
    }

    static int asInt(@Nullable Object value) {
        return (Integer) cast(value, Type.INT);
    }

    static long asLong(@Nullable Object value) {
        return (Long) cast(value, Type.LONG);
    }

    static float asFloat(@Nullable Object value) {
        return (Float) cast(value, Type.FLOAT);
    }

    static double asDouble(@Nullable Object value) {
        return (Double) cast(value, Type.DOUBLE);
    }

    /** The bits of a whole number from 0 that fits so many. */
    static long asUnsigned(@Nullable Object value, int bits) {
        BigInteger number = value instanceof BigInteger big ? big : BigInteger.valueOf(asLong(value));
        if (number.signum() < 0 || number.bitLength() > bits) {
            throw new EventException(Values.describe(value) + " does not fit " + bits + " bits without a sign");
        }
        return number.longValue();
    }

    /** Anything else than a string goes in as its JSON text. */
    static String asText(@Nullable Object value) {
        if (value == null) {
            throw mismatch("a string", null);
        }
        String text = Values.text(value);
        if (!Values.isWellFormed(text)) {
            throw new EventException("the text holds half of a surrogate pair, which UTF-8 cannot carry");
        }
        return text;
    }

    static byte[] asBytes(@Nullable Object value) {
        try {
            if (value instanceof String text) {
                return Base64.getDecoder().decode(text);
            }
        } catch (IllegalArgumentException notBase64) {
            // Refused below.
        }
        throw mismatch("bytes in Base64", value);
    }

    static Collection<?> asList(@Nullable Object value) {
        if (value instanceof Collection<?> items) {
            return items;
        }
        throw mismatch("an array", value);
    }

    static Map<?, ?> asObject(@Nullable Object value) {
        if (value instanceof Map<?, ?> fields) {
            return fields;
        }
        throw mismatch("an object", value);
    }

    /** An object with no field that the schema lacks, since that would be dropped in silence. */
    static Map<?, ?> asRecord(@Nullable Object value, Predicate<String> isField) {
        Map<?, ?> fields = asObject(value);
        for (Object key : fields.keySet()) {
            if (!(key instanceof String name && isField.test(name))) {
                throw new EventException("the schema has no field for " + Values.describe(key));
            }
        }
        return fields;
    }

    static String fromBytes(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    static String fromUtf8(byte[] bytes) {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException malformed) {
            throw new EventException("a string is not UTF-8");
        }
    }
}
