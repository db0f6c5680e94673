package dev.weir.pipeline.message;

import static java.util.Objects.requireNonNullElse;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A path such as {@code order.lines.0.price}. In a name, {@code ~1} is a dot and {@code ~0} a tilde. */
public record DotPath(List<String> names) {
    /** What is found where there is no value, not even null. */
    public static final Object MISSING = new Object();

    /** An empty text, or one dot, is the whole document. Throws {@link EventException} if it is too deep. */
    public static DotPath of(String text) {
        List<String> names = text.isEmpty() || text.equals(".")
                ? List.of()
                : Stream.of(text.split("\\.", -1))
                        .map(name -> name.replace("~1", ".").replace("~0", "~"))
                        .toList();
        if (names.size() > Json.MOST_DEPTH) {
            throw new EventException("a path has at most " + Json.MOST_DEPTH + " names");
        }
        return new DotPath(names);
    }

    public static boolean isMissing(@Nullable Object found) {
        return MISSING.equals(found);
    }

    public boolean isRoot() {
        return names.isEmpty();
    }

    public @Nullable Object find(@Nullable Object document) {
        Object value = document;
        for (String name : names) {
            if (value instanceof Map<?, ?> fields && fields.containsKey(name)) {
                value = fields.get(name);
            } else if (value instanceof List<?> items && index(name) < items.size()) {
                value = items.get(index(name));
            } else {
                return MISSING;
            }
        }
        return value;
    }

    /** A copy with the value at this path, and objects on the way to it. Throws {@link EventException} if something else is in the way. */
    public @Nullable Object with(@Nullable Object document, @Nullable Object value) {
        return replace(document, 0, value);
    }

    /** A copy with nothing at this path, which is not the root. */
    public @Nullable Object without(@Nullable Object document) {
        return isMissing(find(document)) ? document : replace(document, 0, MISSING);
    }

    private @Nullable Object replace(@Nullable Object parent, int depth, @Nullable Object value) {
        if (depth == names.size()) {
            return value;
        }
        String name = names.get(depth);
        if (parent instanceof List<?> items && index(name) < items.size()) {
            List<@Nullable Object> copy = new ArrayList<>(items);
            copy.set(index(name), replace(items.get(index(name)), depth + 1, value));
            copy.remove(MISSING);
            return copy;
        }
        if (!(requireNonNullElse(parent, Map.of()) instanceof Map<?, ?> fields)) {
            throw new EventException("a field cannot be set in " + Values.describe(parent));
        }
        Map<Object, @Nullable Object> copy = new LinkedHashMap<>(fields);
        copy.put(name, replace(fields.get(name), depth + 1, value));
        copy.remove(name, MISSING);
        return copy;
    }

    /** Past the end of any array, if the name is no number. */
    private static int index(String name) {
        return name.matches("\\d{1,9}") ? Integer.parseInt(name) : Integer.MAX_VALUE;
    }
}
