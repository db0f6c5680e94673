package dev.weir.format;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import dev.weir.streamql.declaration.Type;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A field of a format that has text alone, so that the attribute's type says what it means.
 *
 * @param occurrences its text each time that it occurs, which is at least once
 */
record UntypedText(List<String> occurrences) {
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(?:\\d{1,100}(?:\\.\\d{0,100})?|\\.\\d{1,100})(?:[eE][+-]?\\d{1,3})?");
    private static final Pattern GROUPED = Pattern.compile("[+-]?\\d[\\d.,' \\u00A0\\u202F]{0,100}\\d");
    private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}\\.000");

    UntypedText(String text) {
        this(List.of(text));
    }

    /** {@link Mappings#MISSING} if it never occurs. */
    static Object orMissing(@Nullable List<String> occurrences) {
        return occurrences == null || occurrences.isEmpty() ? Mappings.MISSING : new UntypedText(occurrences);
    }

    /** Blank text is null, except as a string. Only an object can take a field that is repeated. */
    @Nullable
    Object as(Type type) {
        if (occurrences.size() > 1) {
            if (type == Type.OBJECT) {
                return List.copyOf(occurrences);
            }
            throw new EventException(
                    "it occurs " + occurrences.size() + " times, and only an object attribute can hold several values");
        }
        String text = occurrences.get(0);
        if (type == Type.STRING) {
            return text;
        }
        String bare = text.strip();
        if (bare.isEmpty()) {
            return null;
        }
        if (type == Type.OBJECT) {
            return structured(text);
        }
        return type.isNumber() ? number(bare, type) : FieldValues.typed(bare, type);
    }

    private static @Nullable Object structured(String text) {
        try {
            return JsonReader.startsAsJson(text) ? Json.parse(text) : text;
        } catch (EventException notJson) {
            if (EventException.describe(notJson).startsWith(Json.MALFORMED)) {
                return text;
            }
            throw notJson;
        }
    }

    private static @Nullable Object number(String text, Type type) {
        // As a whole number, 1.000 is more likely a thousand than one.
        boolean mayBeThousands =
                type.widensTo(Type.LONG) && THOUSANDS.matcher(text).matches();
        if (NUMBER.matcher(text).matches() && !mayBeThousands) {
            return Values.cast(new BigDecimal(text), type);
        }
        throw new EventException("expected " + type.described() + " but got " + Values.describe(text)
                + (GROUPED.matcher(text).matches() ? "; write numbers as 1234.5, with no separator of thousands" : ""));
    }
}
