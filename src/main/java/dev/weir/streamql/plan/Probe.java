package dev.weir.streamql.plan;

import dev.weir.streamql.syntax.Comparison;
import java.util.List;

/** What a store can test for itself: bounds on columns, all of which must hold. No bounds means every row. */
public record Probe(List<Bound> bounds) {
    public static final Probe SCAN = new Probe(List.of());

    /** Never {@code !=}. An ordering is always of numbers. */
    public record Bound(int column, Comparison comparison) {}

    public static Probe equalTo(List<Integer> columns) {
        return new Probe(columns.stream()
                .map(column -> new Bound(column, Comparison.EQUAL))
                .toList());
    }

    /** The columns that are tested for equality. Their bounds come first. */
    public List<Integer> keyColumns() {
        return bounds.stream()
                .filter(bound -> bound.comparison() == Comparison.EQUAL)
                .map(Bound::column)
                .toList();
    }
}
