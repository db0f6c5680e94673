package dev.weir.function.common;

import dev.weir.engine.event.Values;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Equality of values in which the type of a number plays no part, since JSON does not keep it. */
public final class Alike {
    private Alike() {}

    /** A test for being alike to the value. Both may be null. */
    public static Predicate<@Nullable Object> to(@Nullable Object value) {
        if (isContainer(value)) {
            String key = key(value);
            return other -> isContainer(other) && key.equals(key(other));
        }
        Object key = Values.key(value);
        return other -> Objects.equals(key, Values.key(other));
    }

    /**
     * A text that two values share if they are alike. A hash table stays quick for strings whose hash codes
     * collide, but not for lists or maps.
     */
    public static String key(@Nullable Object value) {
        StringBuilder key = new StringBuilder();
        write(key, value);
        return key.toString();
    }

    /** The first of each kind, in order. */
    public static List<Object> distinct(Collection<?> items) {
        Set<String> seen = new HashSet<>();
        return items.stream().filter(item -> seen.add(key(item))).collect(Collectors.<Object>toList());
    }

    private static boolean isContainer(@Nullable Object value) {
        return value instanceof Map || value instanceof Collection;
    }

    private static void write(StringBuilder key, @Nullable Object value) {
        if (value instanceof String text) {
            key.append(text.length()).append('"').append(text);
        } else if (value instanceof Map<?, ?> map) {
            key.append('{');
            map.entrySet().stream()
                    .sorted(Comparator.comparing(entry -> key(entry.getKey())))
                    .forEachOrdered(entry -> {
                        write(key, entry.getKey());
                        write(key, entry.getValue());
                    });
            key.append('}');
        } else if (value instanceof Collection<?> items) {
            key.append('[');
            items.forEach(item -> write(key, item));
            key.append(']');
        } else {
            key.append(Values.key(value)).append(',');
        }
    }
}
