package dev.weir.streamql.plan;

import java.util.List;

/**
 * The rows of a table that meet a condition. The condition reads a row whose first {@code offset} slots
 * are those of the event, and whose other slots are those of the table's row.
 *
 * @param searches between them they find every such row, and perhaps more
 */
public record Lookup(TablePlan table, int offset, Expression condition, List<Search> searches) {
    /** The arguments read the event alone. There is one for each bound of the probe. */
    public record Search(Probe probe, List<Expression> arguments) {}
}
