package dev.weir.store.collection;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** An index on a collection. */
public final class IndexDefinition {
    private final boolean unique;
    private final String expressions;

    private IndexDefinition(boolean unique, Stream<String> expressions) {
        this.unique = unique;
        this.expressions = expressions.collect(joining(", "));
    }

    /** An index that answers the tests, if they need one. */
    public static Optional<IndexDefinition> answering(List<FieldTest> tests) {
        if (tests.isEmpty() || tests.stream().anyMatch(test -> test.field().equals(FieldTest.KEY))) {
            return Optional.empty();
        }
        Predicate<FieldTest> isEquality = test -> test.operator() == FieldTest.Operator.EQUAL;
        return Optional.of(new IndexDefinition(
                false,
                Stream.concat(
                        tests.stream()
                                .filter(isEquality)
                                .map(test -> FieldTest.hash(FieldTest.value(test.field())))
                                .distinct(),
                        tests.stream()
                                .filter(isEquality.negate())
                                .limit(1)
                                .map(test -> FieldTest.value(test.field())))));
    }

    /** An index that keeps the fields unique, if the key does not. A document that lacks one conflicts with none. */
    public static Optional<IndexDefinition> unique(List<String> fields) {
        return fields.contains(FieldTest.KEY)
                ? Optional.empty()
                : Optional.of(new IndexDefinition(
                        true, fields.stream().map(field -> "nullif(" + FieldTest.value(field) + ", 'null')")));
    }

    /** The same for the same index, so that one that exists is known by its name. */
    String digest() {
        return UUID.nameUUIDFromBytes((unique + expressions).getBytes(UTF_8))
                .toString()
                .substring(24);
    }

    String create(String name, String table) {
        return "CREATE " + (unique ? "UNIQUE " : "") + "INDEX " + name + " ON " + table + " (" + expressions + ");";
    }
}
