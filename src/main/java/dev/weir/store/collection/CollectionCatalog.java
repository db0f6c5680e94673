package dev.weir.store.collection;

import static java.util.Objects.requireNonNull;

import dev.weir.store.Schema;
import dev.weir.store.Sql;
import dev.weir.store.Transaction;
import dev.weir.store.collection.TypedView.ColumnType;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Creates collections, and keeps their views and a worker's indexes as they are wanted. */
public final class CollectionCatalog {
    private static final String SCHEMA = "weir_data";

    /** One change of definitions at a time, across all instances. */
    public static final String LOCK = "SELECT pg_advisory_xact_lock(" + Schema.LOCK_SPACE + ", 0);";

    private static final String CREATE = """
            CREATE TABLE IF NOT EXISTS %s (
                _seq bigint PRIMARY KEY DEFAULT nextval('weir.revision'),
                _key text COLLATE "C" NOT NULL UNIQUE DEFAULT nextval('weir.revision')::text,
                _rev bigint NOT NULL DEFAULT nextval('weir.revision'),
                doc jsonb NOT NULL);""";

    private static final String REGISTER = """
            INSERT INTO weir.collection (fabric, name) VALUES ($1, $2)
            ON CONFLICT (fabric, name) DO UPDATE SET name = excluded.name
            RETURNING id, view_columns, view_types""";

    /** What a worker wants of one collection. */
    public record Wanted(String name, Map<String, ColumnType> columns, List<IndexDefinition> indexes) {}

    private CollectionCatalog() {}

    /** Makes what is missing, and drops the worker's indexes that it does not want. It gives each collection by name. */
    public static Uni<Map<String, Documents>> provide(Pool pool, String fabric, long worker, List<Wanted> wanted) {
        return Transaction.run(
                pool,
                LOCK,
                transaction -> transaction.use(client -> Multi.createFrom()
                        .iterable(wanted)
                        .onItem()
                        .transformToUniAndConcatenate(
                                one -> open(client, fabric, one).map(documents -> Map.entry(one.name(), documents)))
                        .collect()
                        .asMap(Map.Entry::getKey, Map.Entry::getValue)
                        .call(opened -> index(client, worker, wanted, opened))));
    }

    /** The number of a user's collection. */
    public static Uni<Optional<Long>> find(SqlClient client, String fabric, String name) {
        return Sql.list(
                        client,
                        row -> row.getLong(0),
                        "SELECT id FROM weir.collection WHERE fabric = $1 AND name = $2 AND NOT starts_with(name, '_')",
                        fabric,
                        name)
                .map(ids -> ids.stream().findFirst());
    }

    /** The PostgreSQL table of the collection with this number. */
    public static String table(long id) {
        return SCHEMA + ".c" + id;
    }

    /** How the names of the collections that belong to one worker start. No user's can. */
    public static String privatePrefix(long worker) {
        return "_w" + worker + "_";
    }

    /** Drops the collections that belong to the worker, but for these. */
    public static Uni<Void> dropPrivate(Pool pool, String fabric, long worker, Collection<String> kept) {
        return Transaction.run(
                pool,
                LOCK,
                transaction -> transaction.use(client -> Sql.list(
                                client,
                                row -> "DROP TABLE " + table(row.getLong("id")) + " CASCADE;",
                                "DELETE FROM weir.collection WHERE fabric = $1 AND starts_with(name, $2) AND name <> ALL ($3) RETURNING id",
                                fabric,
                                privatePrefix(worker),
                                kept.toArray(String[]::new))
                        .chain(drops -> drops.isEmpty()
                                ? Uni.createFrom().voidItem()
                                : Sql.script(client, String.join("", drops)))));
    }

    private static Uni<Documents> open(SqlClient client, String fabric, Wanted wanted) {
        return Sql.run(client, REGISTER, fabric, wanted.name())
                .map(rows -> rows.iterator().next())
                .chain(row -> {
                    Documents documents = new Documents(row.getLong("id"), table(row.getLong("id")));
                    Map<String, ColumnType> before = new LinkedHashMap<>();
                    String[] names = row.getArrayOfStrings("view_columns");
                    for (int i = 0; i < names.length; i++) {
                        before.put(names[i], ColumnType.valueOf(row.getArrayOfStrings("view_types")[i]));
                    }
                    Map<String, ColumnType> after = new LinkedHashMap<>(before);
                    after.putAll(wanted.columns());
                    after.remove(FieldTest.KEY);
                    if (!before.isEmpty() && after.equals(before)) {
                        return Uni.createFrom().item(documents);
                    }
                    String view = Sql.identifier(fabric) + "." + Sql.identifier(wanted.name());
                    return Sql.script(
                                    client,
                                    CREATE.formatted(documents.table())
                                            + TypedView.define(view, documents.table(), before, after))
                            .call(() -> Sql.change(
                                    client,
                                    "UPDATE weir.collection SET view_columns = $2, view_types = $3 WHERE id = $1",
                                    documents.id(),
                                    after.keySet().toArray(String[]::new),
                                    after.values().stream()
                                            .map(ColumnType::name)
                                            .toArray(String[]::new)))
                            .replaceWith(documents);
                });
    }

    /** An index is named for its worker, so that it goes when no definition asks for it any more. */
    private static Uni<Void> index(SqlClient client, long worker, List<Wanted> wanted, Map<String, Documents> opened) {
        String prefix = "w" + worker + "_";
        Map<String, String> creations = new LinkedHashMap<>();
        for (Wanted one : wanted) {
            Documents documents = requireNonNull(opened.get(one.name()));
            for (IndexDefinition index : one.indexes()) {
                String name = prefix + "c" + documents.id() + "_" + index.digest();
                creations.put(name, index.create(name, documents.table()));
            }
        }
        return Sql.list(
                        client,
                        row -> row.getString(0),
                        "SELECT indexname::text FROM pg_indexes WHERE schemaname = $1 AND starts_with(indexname, $2)",
                        SCHEMA,
                        prefix)
                .chain(existing -> {
                    StringBuilder script = new StringBuilder();
                    for (String name : existing) {
                        if (creations.remove(name) == null) {
                            script.append("DROP INDEX " + SCHEMA + "." + Sql.identifier(name) + ";");
                        }
                    }
                    creations.values().forEach(script::append);
                    return script.isEmpty() ? Uni.createFrom().voidItem() : Sql.script(client, script.toString());
                });
    }
}
