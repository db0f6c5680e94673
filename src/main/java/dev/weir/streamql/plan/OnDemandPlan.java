package dev.weir.streamql.plan;

import org.jspecify.annotations.Nullable;

/**
 * A query that runs once. It reads the rows of a table, or the events in a named window, or else one empty row.
 *
 * @param condition what a row must meet to be selected
 * @param change what it does with the selected rows; with none, it returns them
 */
public record OnDemandPlan(
        @Nullable Lookup table,
        @Nullable StreamPlan window,
        Expression condition,
        Selection selection,
        Output.@Nullable ToTable change) {}
