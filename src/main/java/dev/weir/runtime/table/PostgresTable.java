package dev.weir.runtime.table;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.table.StoredRow;
import dev.weir.engine.table.Table;
import dev.weir.store.collection.Documents;
import dev.weir.store.collection.Documents.Document;
import dev.weir.streamql.plan.Probe;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A table on a collection. Within a transaction it fetches each search once, together with all those
 * that are expected, and holds its writes back until the end. It keeps nothing from one transaction to
 * the next, so others may write to the collection too.
 */
final class PostgresTable implements Table {
    static final int MOST_ROWS = 200_000;

    private record Search(Probe probe, List<Object> arguments) {}

    private static final Search SCAN = new Search(Probe.SCAN, List.of());

    private final TableDocuments table;
    private final Documents documents;
    private final boolean locksRows;
    private final String described;
    private final Set<Search> answered = new HashSet<>();
    private final Map<Probe, Set<Search>> expected = new HashMap<>();
    private WorkingSet working;
    private @Nullable Session session;

    PostgresTable(TableDocuments table, Documents documents, boolean locksRows) {
        this.table = table;
        this.documents = documents;
        this.locksRows = locksRows;
        this.described = "table " + table.plan().name();
        this.working = new WorkingSet(table);
    }

    void enter(@Nullable Session next) {
        session = next;
        expected.clear();
        forget();
    }

    private void forget() {
        answered.clear();
        working = new WorkingSet(table);
    }

    private Session session() {
        return requireNonNull(session);
    }

    /** A search with no equality could find most of the table, which is too much to fetch on a guess. */
    @Override
    public void expect(Probe probe, List<Object> arguments) {
        Search search = new Search(probe, arguments);
        if (!session().isCareful() && !probe.keyColumns().isEmpty() && !answered.contains(search)) {
            expected.computeIfAbsent(probe, unused -> new HashSet<>()).add(search);
        }
    }

    @Override
    public List<StoredRow> find(Probe probe, List<Object> arguments) {
        Search search = new Search(probe, arguments);
        if (!answered.contains(search) && !answered.contains(SCAN)) {
            Set<Search> together = requireNonNullElse(expected.remove(probe), new HashSet<>());
            together.add(search);
            if (!fetch(probe, together) && (together.size() == 1 || !fetch(probe, Set.of(search)))) {
                throw new EventException("more than " + MOST_ROWS + " rows of table "
                        + table.plan().name() + " could match; add an equality to the condition");
            }
        }
        return working.find(probe, arguments);
    }

    /** False if there are too many rows. */
    private boolean fetch(Probe probe, Set<Search> searches) {
        String arguments = Json.text(searches.stream()
                .map(search -> TableDocuments.storable(search.arguments()))
                .toList());
        List<Document> found = session()
                .await(client -> documents.search(client, table.tests(probe), arguments, locksRows, MOST_ROWS + 1));
        if (found.size() > MOST_ROWS) {
            return false;
        }
        found.forEach(working::addFetched);
        answered.addAll(searches);
        return true;
    }

    @Override
    public void insert(@Nullable Object[] values) {
        working.insert(values);
        afterWrite();
    }

    @Override
    public void update(Map<StoredRow, @Nullable Object[]> changes) {
        working.update(changes);
        afterWrite();
    }

    @Override
    public void delete(List<StoredRow> rows) {
        working.delete(rows);
        afterWrite();
    }

    @Override
    public void deleteWithin(Probe probe, List<Object> arguments) {
        flush();
        session().await(client -> documents.deleteWhere(client, table.tests(probe), Json.text(arguments)));
    }

    private void afterWrite() {
        session().flushIfCareful(described, this::flush);
    }

    void flush() {
        WorkingSet written = working;
        forget();
        if (written.hasWrites()) {
            SqlClient client = session().await(connection -> Uni.createFrom().item(connection));
            Uni<Void> statements = written.write(documents, client);
            session().await(unused -> statements);
        }
    }
}
