package dev.weir.engine.table;

import dev.weir.engine.event.Values;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a table can hold. These are the limits of PostgreSQL's JSON, and they bind tables in memory too. */
public final class Storable {
    private Storable() {}

    /** Why the value cannot be stored, or null if it can. */
    public static @Nullable String objection(@Nullable Object value) {
        if (value instanceof String text) {
            return text.indexOf('\0') >= 0
                    ? "the character U+0000"
                    : Values.isWellFormed(text) ? null : "half of a surrogate pair";
        }
        if (value instanceof Double || value instanceof Float) {
            return Double.isFinite(((Number) value).doubleValue()) ? null : value.toString();
        }
        if (value instanceof Map<?, ?> map) {
            return objection(List.of(map.keySet(), map.values()));
        }
        if (value instanceof Collection<?> items) {
            for (Object item : items) {
                String objection = objection(item);
                if (objection != null) {
                    return objection;
                }
            }
        }
        return null;
    }
}
