package dev.weir.store.collection;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.store.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The view that shows a collection's fields as plain columns. A field of another type reads as null. */
public final class TypedView {
    private static final int LONGEST_IDENTIFIER = 63;

    /** The names are stored. */
    public enum ColumnType {
        BIGINT("number", "::numeric::bigint"),
        DOUBLE("number", "::float8"),
        BOOLEAN("boolean", "::boolean"),
        TEXT("string", " #>> '{}'"),
        JSON("", "");

        private final String jsonType;
        private final String conversion;

        ColumnType(String jsonType, String conversion) {
            this.jsonType = jsonType;
            this.conversion = conversion;
        }

        String read(String field) {
            String value = FieldTest.value(field);
            return this == JSON
                    ? value
                    : "CASE WHEN jsonb_typeof" + value + " = '" + jsonType + "' THEN " + value + conversion + " END";
        }
    }

    private TypedView() {}

    /**
     * The statements that bring the view up to date. Columns are only ever added at the end, so the view is
     * replaced in place, and users' views on it keep working, unless a column changes its type.
     */
    static String define(String view, String table, Map<String, ColumnType> before, Map<String, ColumnType> after) {
        List<String> columns = new ArrayList<>(List.of("_key"));
        after.forEach((field, type) ->
                columns.add(type.read(field) + " AS " + Sql.identifier(fitted(field, columns.size()))));
        return (after.entrySet().containsAll(before.entrySet()) ? "" : "DROP VIEW IF EXISTS " + view + ";")
                + "CREATE OR REPLACE VIEW " + view + " AS SELECT " + String.join(", ", columns) + " FROM " + table
                + ";";
    }

    /** PostgreSQL would cut two long names down to the same one. */
    private static String fitted(String field, int position) {
        return field.getBytes(UTF_8).length <= LONGEST_IDENTIFIER
                ? field
                : field.substring(0, field.offsetByCodePoints(0, 14)) + "~" + position;
    }
}
