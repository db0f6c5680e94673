package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Operator;
import dev.weir.engine.expression.Expressions;
import dev.weir.engine.expression.Finder;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.engine.state.Scope;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Input.FilterStep;
import dev.weir.streamql.plan.Input.FunctionStep;
import dev.weir.streamql.plan.Input.Step;
import dev.weir.streamql.plan.Input.StreamInput;
import dev.weir.streamql.plan.Input.TableJoin;
import dev.weir.streamql.plan.Input.WindowStep;
import dev.weir.streamql.plan.Output;
import dev.weir.streamql.plan.QueryPlan;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.TablePlan;
import dev.weir.streamql.plan.WorkerPlan;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Compiles the queries of one worker, and connects them to its streams. */
public final class Queries {
    private final WorkerPlan worker;
    private final Expressions expressions;
    private final Network network;

    public Queries(WorkerPlan worker, Expressions expressions, Network network) {
        this.worker = worker;
        this.expressions = expressions;
        this.network = network;
    }

    public void connect(QueryPlan query, Scope scope) {
        StreamInput events = query.input() instanceof TableJoin join ? join.events() : (StreamInput) query.input();
        StreamPlan stream = events.stream();
        Channel channel = network.channel(stream.name());
        Failures failures = network.failures(query.name(), stream.name(), stream.attributes(), stream.onError());
        Expressions foreseeing = expressions.noting(finder -> {
            if (finder.isForeseeable(stream.attributes().size())) {
                channel.addLookup(finder);
            }
        });
        Stage stages = steps(events, foreseeing, failures);
        if (query.input() instanceof TableJoin join) {
            Finder finder = foreseeing.finder(join.lookup());
            if (events.window().isEmpty()) {
                stages = stages.then(
                        (unused, next) -> new Passing(query.selection().kinds().expired(), next));
            }
            stages = stages.then((unused, next) -> new TableJoiner(join, finder, failures, next));
        }
        stages = stages.then(Selections.compile(query.selection(), query.input().expiry(), foreseeing, failures));
        channel.addReader(stages.build(scope, new Emitter(target(query))));
    }

    private static Stage steps(StreamInput input, Expressions expressions, Failures failures) {
        Stage stages = Stage.NONE;
        for (Step step : input.steps()) {
            stages = stages.then(step(step, expressions, failures));
        }
        return stages;
    }

    private static Stage step(Step step, Expressions expressions, Failures failures) {
        if (step instanceof FilterStep filter) {
            Evaluator condition = expressions.compile(filter.condition());
            return (scope, next) -> new Filter(condition, failures, next);
        }
        if (step instanceof WindowStep window) {
            Function<Site, Window> builder = expressions.window(window.call());
            return (scope, next) -> builder.apply(new Site(scope, next, failures, window.expires()));
        }
        Function<Site, Operator> builder = expressions.streamFunction(((FunctionStep) step).call());
        return (scope, next) -> builder.apply(new Site(scope, next, failures, false));
    }

    private Consumer<List<Event>> target(QueryPlan query) {
        if (query.output() instanceof Output.ToTable change) {
            return new TableWriter(change, expressions, writeFailures(query, change.table()));
        }
        Output.ToStream output = (Output.ToStream) query.output();
        Consumer<List<Event>> stream = query.loops()
                ? network.loopInto(query.name(), worker.stream(output.target()).orElseThrow())
                : network.channel(output.target())::send;
        List<Expression> values = output.values();
        if (IntStream.range(0, values.size())
                .allMatch(i -> values.get(i) instanceof Expression.Slot slot && slot.index() == i)) {
            return stream;
        }
        Evaluator[] fitted = expressions.compileAll(values);
        return batch -> stream.accept(batch.stream()
                .map(row -> new Event(row.time(), Evaluator.evaluateAll(fitted, row)))
                .toList());
    }

    /** A table's fault stream has the table's attributes, of which an update or a delete may select only some. */
    private Failures writeFailures(QueryPlan query, TablePlan table) {
        List<Attribute> selected = query.selection().attributes();
        if (table.onError() != ErrorAction.STREAM) {
            return network.failures(query.name(), table.name(), selected, table.onError());
        }
        List<Expression> inserted = ((Output.ToTable) query.output()).values();
        Evaluator[] values = inserted.isEmpty()
                ? table.attributes().stream()
                        .map(selected::indexOf)
                        .<Evaluator>map(slot -> row -> slot < 0 ? null : row.get(slot))
                        .toArray(Evaluator[]::new)
                : expressions.compileAll(inserted);
        Failures failures = network.failures(query.name(), table.name(), table.attributes(), table.onError());
        return (row, cause) -> failures.record(new Event(row.time(), Evaluator.evaluateAll(values, row)), cause);
    }
}
