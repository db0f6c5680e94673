package dev.weir.runtime.table;

import dev.weir.engine.event.Json;
import dev.weir.engine.table.MemoryTable;
import dev.weir.engine.table.StoredRow;
import dev.weir.store.collection.Documents;
import dev.weir.store.collection.Documents.Document;
import dev.weir.streamql.plan.Probe;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rows of a table that one transaction has read or written, and the writes that the database has yet to see. */
final class WorkingSet {
    /** New rows come after all stored ones. */
    private static final long FIRST_NEW = 1L << 62;

    private final TableDocuments table;
    private final MemoryTable rows = new MemoryTable();

    /** Deleted rows stay in this, so that a later fetch does not bring them back. */
    private final Set<Long> fetched = new HashSet<>();

    private final Set<StoredRow> inserted = new LinkedHashSet<>();
    private final Map<StoredRow, @Nullable Object[]> originals = new LinkedHashMap<>();
    private final List<Long> deleted = new ArrayList<>();
    private long nextPosition = FIRST_NEW;

    WorkingSet(TableDocuments table) {
        this.table = table;
    }

    void addFetched(Document document) {
        if (fetched.add(document.position())) {
            rows.place(document.position(), table.values(document));
        }
    }

    List<StoredRow> find(Probe probe, List<Object> arguments) {
        return rows.find(probe, arguments);
    }

    void insert(@Nullable Object[] values) {
        inserted.add(rows.place(nextPosition++, values));
    }

    void update(Map<StoredRow, @Nullable Object[]> changes) {
        for (StoredRow row : changes.keySet()) {
            if (!inserted.contains(row)) {
                originals.putIfAbsent(row, row.values());
            }
        }
        rows.update(changes);
    }

    void delete(List<StoredRow> gone) {
        for (StoredRow row : gone) {
            originals.remove(row);
            if (!inserted.remove(row)) {
                deleted.add(row.position());
            }
        }
        rows.delete(gone);
    }

    boolean hasWrites() {
        return !deleted.isEmpty() || !originals.isEmpty() || !inserted.isEmpty();
    }

    /** All writes in at most three statements. However often a row changed, it is written once. */
    Uni<Void> write(Documents documents, SqlClient client) {
        List<List<Object>> patches = new ArrayList<>();
        originals.forEach((row, original) -> {
            Map<String, @Nullable Object> changed = table.changedFields(original, row.values());
            if (!changed.isEmpty()) {
                patches.add(List.of(row.position(), changed));
            }
        });
        Uni<Void> written = deleted.isEmpty() ? Uni.createFrom().voidItem() : documents.delete(client, deleted);
        if (!patches.isEmpty()) {
            String json = Json.text(patches);
            written = written.chain(() -> documents.patch(client, json));
        }
        if (!inserted.isEmpty()) {
            String json = Json.text(
                    inserted.stream().map(row -> table.fields(row.values())).toList());
            written = written.chain(() -> documents.insert(client, json));
        }
        return written;
    }
}
