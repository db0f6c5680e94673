package dev.weir.engine.query;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Operator;
import dev.weir.engine.expression.Expressions;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Library;
import dev.weir.engine.library.Surroundings;
import dev.weir.engine.library.Window;
import dev.weir.engine.state.WorkerState;
import dev.weir.engine.table.Table;
import dev.weir.engine.table.TableAccess;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Lookup;
import dev.weir.streamql.plan.OnDemandPlan;
import dev.weir.streamql.plan.Selection;
import dev.weir.streamql.plan.TablePlan;
import dev.weir.streamql.plan.WorkerPlan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs a query once. Unlike a worker's query, it stops at the first failure, with an {@link EventException}. */
public final class OnDemand {
    public static final int MOST_ROWS = 100_000;

    private static final Failures FATAL = (event, cause) -> {
        throw new EventException(cause);
    };

    private final OnDemandPlan plan;
    private final long now;
    private final Expressions expressions;
    private final Operator selection;
    private final Map<String, TableAccess> tables = new HashMap<>();
    private final List<Event> rows = new ArrayList<>();
    private final Evaluator condition;
    private long offered;

    private final WorkerPlan worker;
    private final Library library;
    private final Function<TablePlan, TableAccess> access;

    /** It runs on the clock of the given time, whatever the worker's says. */
    public OnDemand(WorkerPlan worker, OnDemandPlan plan, Library library, Function<TablePlan, Table> host, long now) {
        WorkerState own = new WorkerState();
        own.advanceTo(now, () -> {});
        this.worker = worker;
        this.plan = plan;
        this.now = now;
        this.library = library.with(worker.scripts());
        this.access =
                table -> tables.computeIfAbsent(table.name(), unused -> new TableAccess(table, host.apply(table)));
        this.expressions = new Expressions(this.library, new Surroundings(own, access, (priority, line) -> {}));
        this.selection = Selections.compile(plan.selection(), Input.Expiry.NEVER, false, expressions, FATAL)
                .build(own.scope(""), new Emitter(rows::addAll));
        this.condition = expressions.compile(plan.condition());
    }

    /** Offers the events that the plan's named window holds in these checkpoints of the worker. */
    public void offerWindow(List<byte[]> checkpoints) {
        WorkerState state = new WorkerState();
        Expressions stored = new Expressions(library, new Surroundings(state, access, (priority, line) -> {}));
        Window window =
                Queries.connectWindow(requireNonNull(plan.window()), state, stored, new Network(worker, failure -> {}));
        state.restore(checkpoints);
        window.contents(this::offer);
    }

    /** The arguments of one of the source's searches. */
    public List<@Nullable Object> arguments(Lookup.Search search) {
        return Arrays.asList(
                Evaluator.evaluateAll(expressions.compileAll(search.arguments()), new Event(now, new Object[0])));
    }

    /**
     * Takes the next row of the source, which may or may not meet its condition.
     *
     * @return whether more rows could change the result
     */
    public boolean offer(@Nullable Object[] values) {
        return offer(new Event(now, values));
    }

    private boolean offer(Event row) {
        if (!condition.test(row)) {
            return true;
        }
        selection.current(row);
        offered++;
        Selection selected = plan.selection();
        boolean topFew = selected.limit() <= MOST_ROWS - selected.offset();
        if (offered > MOST_ROWS && (selected.isGrouped() ? groups() > MOST_ROWS : !topFew)) {
            throw new EventException(
                    "the query has more than " + MOST_ROWS + " rows or groups; narrow it with ON, or add LIMIT");
        }
        boolean firstFew = topFew
                && !selected.isGrouped()
                && selected.orderBy().isEmpty()
                && selected.having().equals(Expression.always());
        return !firstFew || offered < selected.offset() + selected.limit();
    }

    private int groups() {
        return ((Grouping) selection).size();
    }

    /** Gives the selected rows, or makes the change and gives none. */
    public List<Event> finish() {
        if (plan.table() == null && plan.window() == null) {
            selection.current(new Event(now, new Object[0]));
        }
        selection.flush();
        if (plan.change() == null) {
            return rows;
        }
        new TableWriter(plan.change(), expressions, FATAL).accept(rows);
        List.copyOf(tables.values()).forEach(TableAccess::settle);
        return List.of();
    }
}
