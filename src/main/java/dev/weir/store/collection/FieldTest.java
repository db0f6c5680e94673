package dev.weir.store.collection;

import static java.util.stream.Collectors.joining;

import dev.weir.store.Sql;
import java.util.List;
import java.util.stream.IntStream;

/** A test of a document's field against an argument, which PostgreSQL can answer from an index. */
public record FieldTest(String field, Operator operator) {
    public static final String KEY = "_key";

    public enum Operator {
        EQUAL("="),
        LESS("<"),
        LESS_OR_EQUAL("<="),
        GREATER(">"),
        GREATER_OR_EQUAL(">=");

        private final String sql;

        Operator(String sql) {
            this.sql = sql;
        }
    }

    /** All the tests, against the items of a JSON array. */
    static String sql(List<FieldTest> tests, String arguments) {
        return tests.isEmpty()
                ? "true"
                : IntStream.range(0, tests.size())
                        .mapToObj(i -> tests.get(i).sql(arguments, i))
                        .collect(joining(" AND ", "(", ")"));
    }

    private String sql(String arguments, int index) {
        if (field.equals(KEY)) {
            return "_key " + operator.sql + " " + arguments + " ->> " + index;
        }
        String argument = "(" + arguments + " -> " + index + ")";
        String test = value(field) + " " + operator.sql + " " + argument;
        return operator == Operator.EQUAL ? hash(value(field)) + " = " + hash(argument) + " AND " + test : test;
    }

    static String value(String field) {
        return field.equals(KEY) ? "to_jsonb(_key)" : "(doc -> " + Sql.literal(field) + ")";
    }

    /** Equality is indexed by hash, since a B-tree would refuse a value of more than 2.7 kB. */
    static String hash(String json) {
        return "jsonb_hash_extended(" + json + ", 0)";
    }
}
