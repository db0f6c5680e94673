package dev.weir.engine.table;

import dev.weir.engine.event.Values;
import dev.weir.streamql.plan.Probe;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table in memory. It builds a hash index for each set of columns that it is searched by. */
public final class MemoryTable implements Table {
    private final NavigableSet<StoredRow> rows = new TreeSet<>(StoredRow.IN_ORDER);
    private final Map<Probe, HashIndex> indexes = new HashMap<>();
    private long nextPosition;

    @Override
    public List<StoredRow> find(Probe probe, List<Object> arguments) {
        HashIndex index = indexes.computeIfAbsent(probe, unused -> new HashIndex(probe.keyColumns()));
        return index.find(arguments);
    }

    @Override
    public void insert(@Nullable Object[] values) {
        place(nextPosition++, values);
    }

    /** Adds a row at a position of the caller's choosing, which no other row has. */
    public StoredRow place(long position, @Nullable Object[] values) {
        StoredRow row = new StoredRow(position, values);
        rows.add(row);
        indexes.values().forEach(index -> index.add(row));
        return row;
    }

    @Override
    public void update(Map<StoredRow, @Nullable Object[]> changes) {
        changes.forEach((row, values) -> {
            indexes.values().forEach(index -> index.remove(row));
            row.replace(values);
            indexes.values().forEach(index -> index.add(row));
        });
    }

    @Override
    public void delete(List<StoredRow> deleted) {
        for (StoredRow row : deleted) {
            rows.remove(row);
            indexes.values().forEach(index -> index.remove(row));
        }
    }

    @Override
    public void deleteWithin(Probe probe, List<Object> arguments) {
        Stream<StoredRow> within = find(probe, arguments).stream();
        for (int i = probe.keyColumns().size(); i < arguments.size(); i++) {
            int column = probe.bounds().get(i).column();
            long limit = (Long) arguments.get(i);
            within = within.filter(row -> row.values()[column] instanceof Long value && value < limit);
        }
        delete(within.toList());
    }

    private final class HashIndex {
        private final List<Integer> columns;
        private final Map<List<@Nullable Object>, NavigableSet<StoredRow>> buckets = new HashMap<>();

        HashIndex(List<Integer> columns) {
            this.columns = columns;
            rows.forEach(this::add);
        }

        List<StoredRow> find(List<Object> arguments) {
            return List.copyOf(buckets.getOrDefault(key(arguments::get), Collections.emptyNavigableSet()));
        }

        void add(StoredRow row) {
            buckets.computeIfAbsent(key(row), unused -> new TreeSet<>(StoredRow.IN_ORDER))
                    .add(row);
        }

        void remove(StoredRow row) {
            buckets.computeIfPresent(
                    key(row), (unused, bucket) -> bucket.remove(row) && bucket.isEmpty() ? null : bucket);
        }

        private List<@Nullable Object> key(StoredRow row) {
            return key(part -> row.values()[columns.get(part)]);
        }

        private List<@Nullable Object> key(IntFunction<@Nullable Object> parts) {
            List<@Nullable Object> key = new ArrayList<>(columns.size());
            for (int part = 0; part < columns.size(); part++) {
                key.add(Values.key(parts.apply(part)));
            }
            return key;
        }
    }
}
