package dev.weir.streamql.plan;

/**
 * A checked query.
 *
 * @param stateKey its name and shape, under which its state is stored; empty if it keeps none
 * @param loops whether its rows can come back to its own input
 */
public record QueryPlan(String name, String stateKey, Input input, Selection selection, Output output, boolean loops) {}
