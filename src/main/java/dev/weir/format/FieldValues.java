package dev.weir.format;

import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The value of a message's field as the value of an attribute. */
public final class FieldValues {
    private static final Pattern NUMBER =
            Pattern.compile("-?(?:0|[1-9]\\d{0,99})(?:\\.\\d{1,100})?(?:[eE][+-]?\\d{1,3})?");

    private FieldValues() {}

    /**
     * An object or an array goes into a string as its JSON text, and a number or a bool may come in
     * quotes. Any other mismatch is an {@link EventException}.
     */
    public static @Nullable Object typed(@Nullable Object value, Type type) {
        if (type == Type.STRING && (value instanceof Map || value instanceof List)) {
            return Json.text(value);
        }
        if (value instanceof String text
                && type.isNumber()
                && NUMBER.matcher(text).matches()) {
            return Values.cast(Json.parse(text), type);
        }
        if (value instanceof String text
                && type == Type.BOOL
                && (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"))) {
            return Boolean.valueOf(text);
        }
        return Values.cast(value, type);
    }

    static Object example(Attribute attribute) {
        return switch (attribute.type()) {
            case INT, LONG -> 1;
            case FLOAT, DOUBLE -> 9.5;
            case BOOL -> true;
            case STRING -> "test";
            case OBJECT -> Map.of();
        };
    }
}
