package dev.weir.streamql.plan;

import dev.weir.streamql.declaration.Attribute;
import java.util.List;

/** A table: a worker's typed view of a collection. */
public record TablePlan(
        String name, String collection, List<Attribute> attributes, List<Index> indexes, ErrorAction onError) {
    /** The attribute that is a document's key. */
    public static final String KEY = "_key";

    /** A row with a null in a unique index conflicts with no other. A primary key takes no nulls. */
    public record Index(List<Integer> columns, IndexKind kind) {}

    public enum IndexKind {
        PLAIN,
        UNIQUE,
        PRIMARY
    }
}
