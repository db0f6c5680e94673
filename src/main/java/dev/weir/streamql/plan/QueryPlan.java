package dev.weir.streamql.plan;

import dev.weir.streamql.syntax.QuerySyntax;
import org.jspecify.annotations.Nullable;

/**
 * A checked query.
 *
 * @param stateKey its name and shape, under which its state is stored; empty if it keeps none
 * @param loops whether its rows can come back to its own input
 */
public record QueryPlan(
        String name,
        String stateKey,
        Input input,
        Selection selection,
        QuerySyntax.@Nullable Rate rate,
        Output output,
        boolean loops,
        @Nullable PartitionPlan partition) {}
