package dev.weir.runtime.table;

import static java.util.Objects.requireNonNull;

import dev.weir.connector.stream.DatabaseSink;
import dev.weir.connector.stream.EpochSink;
import dev.weir.connector.stream.StreamSource;
import dev.weir.engine.table.Table;
import dev.weir.store.Transaction;
import dev.weir.store.catalog.WorkerCatalog;
import dev.weir.store.collection.CollectionCatalog;
import dev.weir.store.collection.Documents;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.plan.OnDemandPlan;
import dev.weir.streamql.plan.Output;
import dev.weir.streamql.plan.TablePlan;
import dev.weir.streamql.plan.WorkerPlan;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables of one worker and its sinks into collections. */
public final class PostgresTables {
    private final Map<String, Documents> collections;
    private final Map<String, PostgresTable> tables = new HashMap<>();
    private final Map<String, CollectionWriter> writers = new HashMap<>();
    private final String opening;

    /**
     * The written tables are those that are changed by what is found in them. They are locked against other such writers,
     * as are the collections of the sinks, where two writers of the same keys could deadlock.
     */
    private PostgresTables(
            WorkerPlan plan, Map<String, Documents> collections, List<TablePlan> written, List<DatabaseSink> sinks) {
        this.collections = collections;
        Set<String> locked = written.stream().map(TablePlan::name).collect(Collectors.toSet());
        for (TablePlan table : plan.tables()) {
            tables.put(
                    table.name(),
                    new PostgresTable(new TableDocuments(table), documents(table), locked.contains(table.name())));
        }
        for (DatabaseSink sink : sinks) {
            writers.put(
                    sink.name(), new CollectionWriter(sink.collection(), requireNonNull(collections.get(sink.name()))));
        }
        this.opening = Documents.opening(Stream.concat(locked.stream(), writers.keySet().stream())
                .map(name -> requireNonNull(collections.get(name)))
                .toList());
    }

    private static boolean readsToWrite(WorkerPlan plan, Output.ToTable change) {
        return change.lookup() != null
                || change.table().indexes().stream().anyMatch(index -> index.kind() != TablePlan.IndexKind.PLAIN)
                || plan.probes(change.table()).findAny().isPresent();
    }

    /**
     * Creates the collections, views and indexes that the worker needs, unless they are there. It gives the collection
     * of each table and each sink, by its name.
     */
    public static Uni<Map<String, Documents>> provide(Pool pool, long worker, WorkerPlan plan) {
        Map<String, CollectionCatalog.Wanted> wanted = new LinkedHashMap<>();
        Map<String, String> users = new HashMap<>();
        for (TablePlan table : plan.tables()) {
            String collection = collection(worker, table);
            wanted.put(collection, new TableDocuments(table).wanted(collection, plan.probes(table)));
            users.put(table.name(), collection);
        }
        for (DatabaseSink sink : EpochSink.allOf(plan, DatabaseSink.class)) {
            List<Attribute> fields = sink.writer().isEmpty() ? sink.stream().attributes() : List.of();
            wanted.putIfAbsent(
                    sink.collection(),
                    new CollectionCatalog.Wanted(sink.collection(), TableDocuments.columns(fields), List.of()));
            users.put(sink.name(), sink.collection());
        }
        for (StreamSource source : StreamSource.allOf(plan)) {
            if (source.watchesCollection()) {
                wanted.putIfAbsent(source.origin(), new CollectionCatalog.Wanted(source.origin(), Map.of(), List.of()));
            }
        }
        return CollectionCatalog.provide(pool, WorkerCatalog.FABRIC, worker, List.copyOf(wanted.values()))
                .map(provided -> users.entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, user -> provided.get(user.getValue()))));
    }

    /** Drops the collections that Weir keeps for this worker alone, but for those of these tables. */
    public static Uni<Void> dropUnused(Pool pool, long worker, List<TablePlan> kept) {
        return CollectionCatalog.dropPrivate(
                pool,
                WorkerCatalog.FABRIC,
                worker,
                kept.stream().map(table -> collection(worker, table)).toList());
    }

    private static String collection(long worker, TablePlan table) {
        return (table.kind() == TablePlan.Kind.PRIVATE ? CollectionCatalog.privatePrefix(worker) : "")
                + table.collection();
    }

    /** For the worker's own queries. */
    public static PostgresTables of(WorkerPlan plan, Map<String, Documents> collections) {
        Stream<TablePlan> changed = plan.queries().stream()
                .flatMap(query -> query.output() instanceof Output.ToTable change && readsToWrite(plan, change)
                        ? Stream.of(change.table())
                        : Stream.empty());
        return new PostgresTables(
                plan,
                collections,
                Stream.concat(changed, plan.tables().stream().filter(table -> table.kind() == TablePlan.Kind.SHARED))
                        .toList(),
                EpochSink.allOf(plan, DatabaseSink.class));
    }

    static PostgresTables of(WorkerPlan plan, Map<String, Documents> collections, OnDemandPlan query) {
        return new PostgresTables(
                plan,
                collections,
                Stream.ofNullable(query.change()).map(Output.ToTable::table).toList(),
                List.of());
    }

    Documents documents(TablePlan table) {
        return requireNonNull(collections.get(table.name()));
    }

    public Table table(TablePlan table) {
        return requireNonNull(tables.get(table.name()));
    }

    /** It is for the work of {@link #within}. Throws {@link EventException} if the document is refused. */
    public void store(DatabaseSink sink, Map<?, ?> document) {
        requireNonNull(writers.get(sink.name())).add(document);
    }

    /** The statements that a transaction on these tables must start with. */
    public String opening() {
        return opening;
    }

    /**
     * Runs work that uses the tables, and then sends its writes. It blocks, and the caller commits.
     *
     * @param careful whether to send each write at once, so that one that is refused fails alone
     */
    public <T> T within(Transaction transaction, boolean careful, Supplier<T> work) {
        enter(new Session(transaction, careful));
        try {
            T result = work.get();
            tables.values().forEach(PostgresTable::flush);
            writers.values().forEach(CollectionWriter::flush);
            return result;
        } finally {
            enter(null);
        }
    }

    private void enter(@Nullable Session session) {
        tables.values().forEach(table -> table.enter(session));
        writers.values().forEach(writer -> writer.enter(session));
    }
}
