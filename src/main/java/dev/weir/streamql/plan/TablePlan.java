package dev.weir.streamql.plan;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import java.util.List;

/** A table: a worker's typed view of a collection. */
public record TablePlan(
        String name,
        String collection,
        List<Attribute> attributes,
        List<Index> indexes,
        ErrorAction onError,
        Kind kind) {
    /** The attribute that is a document's key. */
    public static final String KEY = "_key";

    /** Where the {@code cache} functions of all workers keep their entries. */
    public static final TablePlan CACHE = new TablePlan(
            "the cache",
            "_cache",
            List.of(new Attribute("key", Type.STRING), new Attribute("value", Type.STRING)),
            List.of(new Index(List.of(0), IndexKind.PLAIN)),
            ErrorAction.LOG,
            Kind.SHARED);

    public enum Kind {
        /** The user defined it. */
        DEFINED,
        /** Weir keeps it, for any worker that asks for the same. */
        SHARED,
        /** Weir keeps it for this worker alone, and drops it with the worker. */
        PRIVATE
    }

    /** A row with a null in a unique index conflicts with no other. A primary key takes no nulls. */
    public record Index(List<Integer> columns, IndexKind kind) {}

    public enum IndexKind {
        PLAIN,
        UNIQUE,
        PRIMARY
    }
}
