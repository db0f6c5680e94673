package dev.weir.store.collection;

import static java.util.stream.Collectors.joining;

import dev.weir.store.Schema;
import dev.weir.store.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/** The statements on one collection. Each takes a whole batch as one JSON array. */
public final class Documents {

    private static final String COLUMNS = "_seq, _key, doc::text";

    /** A document. Its position is its place in the order of insertion. */
    public record Document(long position, String key, String json) {
        static Document of(Row row) {
            return new Document(row.getLong(0), row.getString(1), row.getString(2));
        }
    }

    private final long id;
    private final String table;

    Documents(long id, String table) {
        this.id = id;
        this.table = table;
    }

    long id() {
        return id;
    }

    String table() {
        return table;
    }

    /**
     * How a transaction that searches collections starts. Those that change a collection by what they read
     * in it take turns, since no row lock could keep two of them from both finding nothing and inserting.
     */
    public static String opening(Collection<Documents> readToChange) {
        return readToChange.stream()
                .map(Documents::id)
                .distinct()
                .sorted()
                .map(id -> "SELECT pg_advisory_xact_lock(" + Schema.LOCK_SPACE + ", " + id.intValue() + ");")
                .collect(joining());
    }

    /**
     * The documents that pass the tests for any of the argument lists, in no order and perhaps repeated.
     *
     * @param locks whether to keep others from changing them until the transaction ends
     */
    public Uni<List<Document>> search(
            SqlClient client, List<FieldTest> tests, String argumentLists, boolean locks, long most) {
        String statement = "SELECT " + COLUMNS
                + " FROM jsonb_array_elements($1::text::jsonb) AS wanted (arguments), LATERAL (SELECT * FROM " + table
                + " WHERE " + FieldTest.sql(tests, "arguments") + (locks ? " FOR UPDATE" : " OFFSET 0")
                + ") found LIMIT $2";
        return Sql.list(client, Document::of, statement, argumentLists, most);
    }

    /** The next documents, in order, that pass any of the alternatives. Each has its own list of arguments. */
    public Uni<List<Document>> page(
            SqlClient client, List<List<FieldTest>> alternatives, String argumentLists, long after, long most) {
        String condition = IntStream.range(0, alternatives.size())
                .mapToObj(i -> FieldTest.sql(alternatives.get(i), "($1::text::jsonb -> " + i + ")"))
                .collect(joining(" OR "));
        String statement = "SELECT " + COLUMNS + " FROM " + table + " WHERE $1::text IS NOT NULL AND _seq > $2 AND ("
                + condition + ") ORDER BY _seq LIMIT $3";
        return Sql.list(client, Document::of, statement, argumentLists, after, most);
    }

    /** Inserts documents in order. One with no {@code _key} gets a number. */
    public Uni<Void> insert(SqlClient client, String documents) {
        return Sql.change(
                client,
                "INSERT INTO " + table
                        + " (_seq, _key, _rev, doc) SELECT n, coalesce(doc ->> '_key', n::text), n, doc - '_key'"
                        + " FROM (SELECT nextval('weir.revision') AS n, doc FROM jsonb_array_elements($1::text::jsonb) AS added (doc)) numbered",
                documents);
    }

    /** Stores documents that each have a {@code _key} of their own, in place of any that has it. */
    public Uni<Void> replace(SqlClient client, String documents) {
        return Sql.change(
                client,
                "INSERT INTO " + table + " (_key, doc) SELECT doc ->> '_key', doc - '_key'"
                        + " FROM jsonb_array_elements($1::text::jsonb) AS added (doc)"
                        + " ON CONFLICT (_key) DO UPDATE SET doc = excluded.doc, _rev = excluded._rev",
                documents);
    }

    /** Merges fields into documents, given pairs of a position and an object. Other fields stay. */
    public Uni<Void> patch(SqlClient client, String patches) {
        return Sql.change(
                client,
                "UPDATE " + table
                        + " SET doc = doc || ((patch -> 1) - '_key'), _key = coalesce(patch -> 1 ->> '_key', _key), _rev = nextval('weir.revision')"
                        + " FROM jsonb_array_elements($1::text::jsonb) AS changed (patch) WHERE _seq = (patch ->> 0)::bigint",
                patches);
    }

    public Uni<Void> deleteWhere(SqlClient client, List<FieldTest> tests, String arguments) {
        return Sql.change(
                client,
                "DELETE FROM " + table + " WHERE $1::text IS NOT NULL AND " + FieldTest.sql(tests, "$1::text::jsonb"),
                arguments);
    }

    public Uni<Void> delete(SqlClient client, List<Long> positions) {
        return Sql.change(
                client, "DELETE FROM " + table + " WHERE _seq = ANY ($1)", (Object) positions.toArray(Long[]::new));
    }
}
