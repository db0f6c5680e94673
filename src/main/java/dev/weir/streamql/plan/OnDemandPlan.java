package dev.weir.streamql.plan;

import org.jspecify.annotations.Nullable;

/**
 * A query that runs once: it selects from a table, or changes one.
 *
 * @param source the rows that it reads; with none, it selects from one empty row
 * @param change what it does with the selected rows; with none, it returns them
 */
public record OnDemandPlan(@Nullable Lookup source, Selection selection, Output.@Nullable ToTable change) {}
