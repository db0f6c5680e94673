package dev.weir.engine.library;

import dev.weir.engine.state.WorkerState;
import dev.weir.engine.table.TableAccess;
import dev.weir.streamql.plan.TablePlan;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * What a function can reach besides its arguments.
 *
 * @param log takes a priority, such as INFO, and a line
 */
public record Surroundings(
        WorkerState state, Function<TablePlan, TableAccess> tables, BiConsumer<String, String> log) {}
