package dev.weir.function.script;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import dev.weir.streamql.declaration.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/** Turns what a script returns into a plain value of a Stream QL type, within limits of depth and size. */
final class Results {
    static final int MOST_VALUES = 100_000;

    private final List<Value> enclosing = new ArrayList<>();
    private long values;
    private long characters;

    private Results() {}

    /** Undefined is null, a Date is its ISO text, a Map is an object and a Set is a list. */
    static @Nullable Object read(Value result) {
        return new Results().plain(result);
    }

    /** As {@code convert} does it, but a value that has no meaning in the type, or does not fit it, fails the event. */
    static @Nullable Object convert(@Nullable Object value, Type type) {
        if (value == null || type == Type.OBJECT || type == Type.STRING) {
            return Values.convert(value, type);
        }
        Object converted = type == Type.BOOL ? truth(value) : number(value, type);
        if (converted == null) {
            throw new EventException(
                    "the script gave " + Values.describe(value) + ", which is not " + type.described());
        }
        return converted;
    }

    private static @Nullable Boolean truth(Object value) {
        return switch (Values.text(value)) {
            case "true", "1" -> true;
            case "false", "0" -> false;
            default -> null;
        };
    }

    private static @Nullable Object number(Object value, Type type) {
        Object number = value;
        if (!(value instanceof Number)) {
            Object whole = Values.convert(value, Type.LONG);
            number = whole != null ? whole : Values.convert(value, Type.DOUBLE);
        }
        if (number instanceof Double real && type.widensTo(Type.LONG)) {
            return Double.isFinite(real) ? Values.cast(real < 0 ? Math.ceil(real) : Math.floor(real), type) : null;
        }
        return number instanceof Double real && !Double.isFinite(real) ? type.cast(real) : Values.cast(number, type);
    }

    private @Nullable Object plain(Value value) {
        if (++values > MOST_VALUES) {
            throw new EventException("the result holds more than " + MOST_VALUES + " values");
        }
        if (value.isNull()) {
            return null;
        }
        if (value.isBoolean()) {
            return value.asBoolean();
        }
        if (value.isString()) {
            return counted(value.asString());
        }
        if (value.isNumber()) {
            return number(value);
        }
        if (value.isInstant()) {
            return value.asInstant().toString();
        }
        if (enclosing.contains(value)) {
            throw new EventException("the result contains itself");
        }
        if (enclosing.size() == Json.MOST_DEPTH) {
            throw new EventException("the result is nested more than " + Json.MOST_DEPTH + " deep");
        }
        enclosing.add(value);
        Object compound = compound(value);
        enclosing.remove(enclosing.size() - 1);
        return compound;
    }

    private static Object number(Value value) {
        if (value.fitsInInt()) {
            return value.asInt();
        }
        if (value.fitsInLong()) {
            return value.asLong();
        }
        // Negative zero fits no whole type, but JavaScript prints it as 0.
        return value.asDouble() == 0 ? (Object) 0 : (Object) value.asDouble();
    }

    private Object compound(Value value) {
        if (value.canExecute() || !value.hasMembers() || value.canInvokeMember("then")) {
            throw new EventException("the result must be plain data, and not a function, a symbol or a promise");
        }
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        if (value.hasHashEntries()) {
            for (Value entries = value.getHashEntriesIterator(); entries.hasIteratorNextElement(); ) {
                Value entry = entries.getIteratorNextElement();
                fields.put(Values.text(plain(entry.getArrayElement(0))), plain(entry.getArrayElement(1)));
            }
            return fields;
        }
        if (value.hasIterator()) {
            List<@Nullable Object> items = new ArrayList<>();
            for (Value rest = value.getIterator(); rest.hasIteratorNextElement(); ) {
                items.add(plain(rest.getIteratorNextElement()));
            }
            return items;
        }
        for (String key : value.getMemberKeys()) {
            fields.put(counted(key), plain(value.getMember(key)));
        }
        return fields;
    }

    private String counted(String text) {
        characters += text.length();
        if (characters > Graal.LONGEST_STRING) {
            throw new EventException("the result holds more than " + Graal.LONGEST_STRING + " characters");
        }
        return text;
    }
}
