package dev.weir.engine.table;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.streamql.plan.Probe;
import dev.weir.streamql.plan.TablePlan;
import dev.weir.streamql.plan.TablePlan.Index;
import dev.weir.streamql.plan.TablePlan.IndexKind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A worker's way to one table. It enforces the table's keys, and lets writes wait until something reads
 * the table, so that a remote table can fetch the rows for many writes at once.
 */
public final class TableAccess {
    public static final int MOST_WAITING = 10_000;

    private final TablePlan plan;
    private final Table table;
    private final List<Index> uniqueIndexes;
    private final Deque<Runnable> waiting = new ArrayDeque<>();
    private boolean settling;

    public TableAccess(TablePlan plan, Table table) {
        this.plan = plan;
        this.table = table;
        this.uniqueIndexes = plan.indexes().stream()
                .filter(index -> index.kind() != IndexKind.PLAIN)
                .toList();
    }

    /** Runs the write before the next read. It must depend on nothing but its event and this table. */
    public void later(Runnable write) {
        waiting.add(write);
        if (waiting.size() >= MOST_WAITING) {
            settle();
        }
    }

    /** Runs the writes that wait. */
    public void settle() {
        if (settling) {
            return;
        }
        settling = true;
        while (!waiting.isEmpty()) {
            waiting.remove().run();
        }
        settling = false;
    }

    public List<StoredRow> find(Probe probe, List<Object> arguments) {
        settle();
        return table.find(probe, arguments);
    }

    public void expect(Probe probe, List<Object> arguments) {
        table.expect(probe, arguments);
    }

    public void expectInsert(@Nullable Object[] values) {
        for (Index index : uniqueIndexes) {
            List<Object> key = key(index, values);
            if (!key.contains(null)) {
                table.expect(Probe.equalTo(index.columns()), key);
            }
        }
    }

    public void insert(@Nullable Object[] values) {
        settle();
        checkStorable(values);
        for (Index index : uniqueIndexes) {
            checkFree(index, key(index, values), Set.of(), new HashSet<>());
        }
        table.insert(values);
    }

    public void update(Map<StoredRow, @Nullable Object[]> changes) {
        changes.values().forEach(this::checkStorable);
        for (Index index : uniqueIndexes) {
            if (changes.entrySet().stream()
                    .anyMatch(change -> !key(index, change.getKey().values()).equals(key(index, change.getValue())))) {
                Set<List<Object>> taken = new HashSet<>();
                changes.values().forEach(values -> checkFree(index, key(index, values), changes.keySet(), taken));
            }
        }
        table.update(changes);
    }

    public void delete(List<StoredRow> rows) {
        table.delete(rows);
    }

    public void deleteWithin(Probe probe, List<Object> arguments) {
        settle();
        table.deleteWithin(probe, arguments);
    }

    private void checkStorable(@Nullable Object[] values) {
        for (int i = 0; i < values.length; i++) {
            String objection = Storable.objection(values[i]);
            if (objection != null) {
                throw new EventException("table " + plan.name() + " cannot store " + objection + " in '"
                        + plan.attributes().get(i).name() + "'");
            }
        }
    }

    private void checkFree(Index index, List<Object> key, Set<StoredRow> replaced, Set<List<Object>> taken) {
        if (key.contains(null)) {
            if (index.kind() == IndexKind.PRIMARY) {
                throw new EventException(
                        "the primary key " + names(index) + " of table " + plan.name() + " cannot be null");
            }
            return;
        }
        Predicate<StoredRow> conflicts =
                row -> !replaced.contains(row) && key(index, row.values()).equals(key);
        if (!taken.add(key)
                || table.find(Probe.equalTo(index.columns()), key).stream().anyMatch(conflicts)) {
            throw new EventException(
                    "table " + plan.name() + " already has a row with " + names(index) + " = " + Json.text(key));
        }
    }

    private List<String> names(Index index) {
        return index.columns().stream()
                .map(column -> plan.attributes().get(column).name())
                .toList();
    }

    private static List<Object> key(Index index, @Nullable Object[] values) {
        List<Object> key = new ArrayList<>(index.columns().size());
        index.columns().forEach(column -> key.add(values[column]));
        return key;
    }
}
