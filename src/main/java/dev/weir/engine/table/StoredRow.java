package dev.weir.engine.table;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** A row of a {@link Table}. It keeps its identity and its place through updates. */
public final class StoredRow {
    public static final Comparator<StoredRow> IN_ORDER = Comparator.comparingLong(StoredRow::position);

    private final long position;
    private @Nullable Object[] values;

    StoredRow(long position, @Nullable Object[] values) {
        this.position = position;
        this.values = values;
    }

    public long position() {
        return position;
    }

    public @Nullable Object[] values() {
        return values;
    }

    void replace(@Nullable Object[] newValues) {
        values = newValues;
    }
}
