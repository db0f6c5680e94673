package dev.weir.function.collection;

import dev.weir.function.common.Alike;
import dev.weir.function.common.Limits;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A map being built, in which keys that are {@link Alike} are one key. The first keeps its place and type. */
final class Entries {
    private final Map<String, Object> keys = new HashMap<>();
    private final Map<Object, @Nullable Object> map = new LinkedHashMap<>();

    Entries() {}

    Entries(Map<?, ?> start) {
        start.forEach(this::put);
    }

    /** The key under which the map holds this one, or else this one. */
    static Object keyIn(Map<?, ?> map, Object key) {
        if (key instanceof String || map.containsKey(key)) {
            return key;
        }
        Predicate<@Nullable Object> isAlike = Alike.to(key);
        for (Object held : map.keySet()) {
            if (isAlike.test(held)) {
                return held;
            }
        }
        return key;
    }

    /** For each key of any of the maps, a list of each map's value, or of null where it has none. */
    static Map<Object, @Nullable Object> combined(List<? extends Map<?, ?>> maps) {
        Entries combined = new Entries();
        for (int i = 0; i < maps.size(); i++) {
            for (Map.Entry<?, ?> entry : maps.get(i).entrySet()) {
                Object[] row = (Object[])
                        combined.map.computeIfAbsent(combined.held(entry.getKey()), key -> new Object[maps.size()]);
                row[i] = entry.getValue();
            }
        }
        combined.map.replaceAll((key, row) -> Arrays.asList((Object[]) row));
        return combined.toMap();
    }

    void put(Object key, @Nullable Object value) {
        map.put(held(key), value);
    }

    void replace(Object key, @Nullable Object value) {
        Object held = keys.get(Alike.key(key));
        if (held != null) {
            map.put(held, value);
        }
    }

    Map<Object, @Nullable Object> toMap() {
        return Limits.checked(map);
    }

    private Object held(Object key) {
        return keys.computeIfAbsent(Alike.key(key), unused -> key);
    }
}
