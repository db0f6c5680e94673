package dev.weir.function.text;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Evaluator;
import dev.weir.function.common.Limits;
import dev.weir.function.common.Prepared;
import dev.weir.function.common.Strict;
import dev.weir.streamql.declaration.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A template of {@code str:fillTemplate}. What is put into it is never read for placeholders again. */
final class Placeholders {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{([^{}]++)}}");
    private static final Pattern POSITION = Pattern.compile("[1-9][0-9]{0,8}");

    /** There is one more of these than of keys. */
    private final List<String> texts = new ArrayList<>();

    private final List<String> keys = new ArrayList<>();

    private Placeholders(String template) {
        Matcher placeholder = PLACEHOLDER.matcher(template);
        int from = 0;
        while (placeholder.find()) {
            texts.add(template.substring(from, placeholder.start()));
            keys.add(placeholder.group(1));
            from = placeholder.end();
        }
        texts.add(template.substring(from));
    }

    static Evaluator evaluator(Arguments arguments) {
        Prepared<Placeholders> template = Prepared.ofText(arguments, 0, Placeholders::new);
        if (arguments.size() > 2 || arguments.type(1) != Type.OBJECT) {
            Prepared.vet(
                    arguments, 0, text -> template.from(text).keys.forEach(key -> position(key, arguments.size())));
        }
        return Strict.of(arguments, values -> template.from(values[0]).fill(values));
    }

    private static int position(String key, int arguments) {
        if (!POSITION.matcher(key).matches() || Integer.parseInt(key) >= arguments) {
            throw new EventException("there is no value for {{" + key + "}}");
        }
        return Integer.parseInt(key);
    }

    private @Nullable String fill(Object[] arguments) {
        Map<String, @Nullable Object> named = new HashMap<>();
        if (arguments.length == 2 && arguments[1] instanceof Map<?, ?> map) {
            map.forEach((key, value) -> named.put(Values.text(key), value));
        }
        StringBuilder filled = new StringBuilder(texts.get(0));
        for (int i = 0; i < keys.size(); i++) {
            String key = keys.get(i);
            Object value = named.containsKey(key) ? named.get(key) : arguments[position(key, arguments.length)];
            if (value == null) {
                return null;
            }
            Limits.append(filled, Values.text(value));
            Limits.append(filled, texts.get(i + 1));
        }
        return filled.toString();
    }
}
