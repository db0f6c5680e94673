package dev.weir.engine.query;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.expression.Expressions;
import dev.weir.engine.library.Aggregator;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.state.Clock;
import dev.weir.engine.state.Encoder;
import dev.weir.engine.state.Schedule;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.Ticker;
import dev.weir.engine.state.ValueState;
import dev.weir.engine.state.WorkerState;
import dev.weir.engine.table.Storable;
import dev.weir.engine.table.StoredRow;
import dev.weir.engine.table.TableAccess;
import dev.weir.streamql.plan.AggregationPlan;
import dev.weir.streamql.plan.Granularity;
import dev.weir.streamql.plan.Input;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a named aggregation's table up to date. Each row stores the state of its aggregates beside its
 * columns, so a late event is no different from any other. Events wait, and each row that they touch is
 * then read and written once.
 */
final class Rollup {
    private record Arrived(Event event, @Nullable Object[] values) {}

    private final AggregationPlan plan;
    private final TableAccess table;
    private final Failures failures;
    private final Clock clock;
    private final List<Aggregator.Plan> aggregates;
    private final Evaluator[] inputs;
    private final Evaluator timestamp;
    private final Evaluator[] group;
    private final RowMaker rows;

    /** By the row's period, granularity and group. */
    private final Map<List<Object>, List<Arrived>> waiting = new LinkedHashMap<>();

    Rollup(AggregationPlan plan, Scope scope, Expressions expressions, Failures failures) {
        this.plan = plan;
        this.table = expressions.table(plan.table());
        this.failures = failures;
        this.clock = scope.clock();
        this.aggregates = plan.selection().aggregates().stream()
                .map(call -> expressions.aggregate(call, Input.Expiry.NEVER))
                .toList();
        this.inputs = aggregates.stream().map(Aggregator.Plan::input).toArray(Evaluator[]::new);
        this.timestamp = plan.timestamp() == null ? Event::time : expressions.compile(plan.timestamp());
        this.group = expressions.compileAll(plan.selection().groupBy());
        this.rows = new RowMaker(plan.selection(), false, expressions, failures);
        plan.purgeInterval().ifPresent(interval -> Ticker.declare(scope, Schedule.every(interval), this::purge));
    }

    void add(Event event) {
        Arrived input;
        String key;
        try {
            input = new Arrived(
                    event.at((Long) requireNonNull(timestamp.evaluate(event))), Evaluator.evaluateAll(inputs, event));
            key = Base64.getEncoder()
                    .encodeToString(new Encoder()
                            .values(Evaluator.evaluateAll(group, event))
                            .toBytes());
        } catch (RuntimeException failure) {
            failures.report(event, failure);
            return;
        }
        boolean first = waiting.isEmpty();
        for (Granularity granularity : plan.retention().keySet()) {
            waiting.computeIfAbsent(
                            List.of(granularity.floor(input.event().time()), granularity.toString(), key), row -> {
                                table.expect(plan.rowProbe(), row);
                                return new ArrayList<>();
                            })
                    .add(input);
        }
        if (first) {
            table.later(this::writeAll);
        } else if (waiting.size() > TableAccess.MOST_WAITING) {
            table.settle();
        }
    }

    private void writeAll() {
        waiting.forEach((row, added) -> {
            try {
                write(row, added);
            } catch (RuntimeException failure) {
                added.forEach(input -> failures.report(input.event(), failure));
            }
        });
        waiting.clear();
    }

    private void write(List<Object> key, List<Arrived> added) {
        int stateColumn = plan.granularityColumn() + 2;
        WorkerState state = new WorkerState();
        Scope scope = state.scope("row");
        ValueState<Event> latest = scope.event();
        Aggregator[] aggregators = aggregates.stream()
                .map(aggregate -> aggregate.builder().apply(scope))
                .toArray(Aggregator[]::new);
        Optional<StoredRow> stored = table.find(plan.rowProbe(), key).stream().findFirst();
        stored.ifPresent(row -> state.restore(List.of(Base64.getDecoder().decode((String) row.values()[stateColumn]))));
        for (Arrived input : added) {
            for (int i = 0; i < aggregators.length; i++) {
                aggregators[i].add(input.values()[i]);
            }
            Event known = latest.get();
            if (known == null || known.time() <= input.event().time()) {
                latest.set(input.event());
            }
        }
        Event columns = rows.make(requireNonNull(latest.get()), aggregators);
        @Nullable Object[] values = new Object[stateColumn + 1];
        values[0] = key.get(0);
        for (int i = 1; columns != null && i < plan.granularityColumn(); i++) {
            // One value that no table can hold must not cost the period all its other events.
            values[i] = Storable.objection(columns.get(i - 1)) == null ? columns.get(i - 1) : null;
        }
        values[stateColumn - 2] = key.get(1);
        values[stateColumn - 1] = key.get(2);
        values[stateColumn] = Base64.getEncoder().encodeToString(state.snapshot());
        stored.ifPresentOrElse(row -> table.update(Map.of(row, values)), () -> table.insert(values));
    }

    private void purge() {
        plan.retention().forEach((granularity, retention) -> {
            if (retention != Granularity.FOR_EVER) {
                table.deleteWithin(plan.olderProbe(), List.of(granularity.toString(), clock.now() - retention));
            }
        });
    }
}
