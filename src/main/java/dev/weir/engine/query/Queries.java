package dev.weir.engine.query;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Operator;
import dev.weir.engine.expression.Expressions;
import dev.weir.engine.expression.Finder;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.engine.pattern.PatternProgram;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.WorkerState;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.plan.AggregationPlan;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Input.PatternInput;
import dev.weir.streamql.plan.Input.StreamInput;
import dev.weir.streamql.plan.Input.StreamJoin;
import dev.weir.streamql.plan.Input.TableJoin;
import dev.weir.streamql.plan.NamedWindow;
import dev.weir.streamql.plan.Output;
import dev.weir.streamql.plan.PartitionPlan;
import dev.weir.streamql.plan.QueryPlan;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.TablePlan;
import dev.weir.streamql.plan.WorkerPlan;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compiles all that a worker runs, and connects it to the worker's streams. */
public final class Queries {
    private final WorkerPlan worker;
    private final WorkerState state;
    private final Expressions expressions;
    private final Network network;
    private final Map<String, Partition> partitions = new HashMap<>();

    private Queries(WorkerPlan worker, WorkerState state, Expressions expressions, Network network) {
        this.worker = worker;
        this.state = state;
        this.expressions = expressions;
        this.network = network;
    }

    /** An aggregation gets each event before the queries do, so that one which joins it sees the event counted. */
    public static void connect(WorkerPlan worker, WorkerState state, Expressions expressions, Network network) {
        Queries queries = new Queries(worker, state, expressions, network);
        worker.streams().stream()
                .filter(stream -> stream.window() != null)
                .forEach(window -> connectWindow(window, state, expressions, network));
        worker.aggregations().forEach(queries::connect);
        worker.queries().forEach(queries::connect);
    }

    static Window connectWindow(StreamPlan stream, WorkerState state, Expressions expressions, Network network) {
        NamedWindow plan = requireNonNull(stream.window());
        BiFunction<Scope, Operator, Window> builder = Steps.window(
                plan.step(), expressions, new Blame(network, stream.name()).of(stream), Set.of(Site.Need.IDENTITY));
        Channel channel = network.channel(stream.name());
        channel.putBehind(next -> builder.apply(state.scope(plan.stateKey()), next), plan.kinds());
        return channel.window();
    }

    private void connect(AggregationPlan aggregation) {
        StreamPlan stream = aggregation.input().stream();
        Failures failures = new Blame(network, aggregation.name()).of(stream);
        // Whether it purges decides what state it declares.
        Scope scope = state.scope(aggregation.table().collection() + " "
                + aggregation.purgeInterval().orElse(0));
        Rollup rollup = new Rollup(aggregation, scope, expressions, failures);
        network.connect(
                aggregation.name(),
                stream.name(),
                new Steps(aggregation.input(), expressions, failures, Set.of())
                        .build(scope, Operator.taking(rollup::add), window -> {}));
    }

    private void connect(QueryPlan query) {
        Intakes intakes = compile(query);
        PartitionPlan plan = query.partition();
        if (plan == null) {
            intakes.build(state.scope(query.stateKey()), end(query, null).apply(null))
                    .forEach((stream, reader) -> network.connect(query.name(), stream, reader));
            return;
        }
        Partition partition = partitions.computeIfAbsent(
                plan.stateKey(), key -> new Partition(plan, state.scope(key), expressions, network));
        Function<@Nullable Object, Operator> ends = end(query, partition);
        partition.add(query, state.scope(query.stateKey()), (key, scope) -> intakes.build(scope, ends.apply(key)));
    }

    /** The whole query but for its target. */
    private Intakes compile(QueryPlan query) {
        Blame blame = new Blame(network, query.name());
        if (query.input() instanceof StreamInput || query.input() instanceof TableJoin) {
            return compileSingle(query, blame);
        }
        Intakes input = query.input() instanceof StreamJoin join
                ? new StreamJoins(join, Selections.picked(query), expressions, network, blame)
                : new PatternProgram((PatternInput) query.input(), expressions, blame, blame.ofLastBlamed())::build;
        Stage selection = input instanceof StreamJoins joins && joins.selects
                ? Stage.NONE
                : Selections.compile(query, expressions, blame.ofLastBlamed());
        return (scope, next) -> input.build(scope, selection.build(scope, next));
    }

    private Intakes compileSingle(QueryPlan query, Blame blame) {
        StreamInput events = query.input() instanceof TableJoin join ? join.events() : (StreamInput) query.input();
        StreamPlan stream = events.stream();
        Failures failures = blame.of(stream);
        Expressions foreseeing = expressions.noting(finder -> {
            if (finder.isForeseeable(stream.attributes().size())) {
                network.channel(stream.name()).addForeseer(finder::expect);
            }
        });
        boolean wantsExpired = query.selection().kinds().expired();
        boolean listsExpired = wantsExpired && query.selection().aggregates().isEmpty() && query.rate() == null;
        Steps steps = new Steps(events, foreseeing, failures, listsExpired ? Set.of(Site.Need.REPLACED) : Set.of());
        Stage joining = Stage.NONE;
        if (query.input() instanceof TableJoin join) {
            Finder finder = foreseeing.finder(join.lookup());
            joining = (scope, next) -> {
                Operator joiner = new TableJoiner(join, finder, failures, next);
                return events.hasWindow() ? joiner : new Passing(wantsExpired, joiner);
            };
        }
        Stage rest = joining.then(Selections.compile(query, foreseeing, failures));
        return (scope, next) -> Map.of(stream.name(), steps.build(scope, rest.build(scope, next), window -> {}));
    }

    /**
     * The query's last operator, given the key of its partition. One key's batch ends before another's begins,
     * so the keys share it unless their rows go different ways.
     */
    private Function<@Nullable Object, Operator> end(QueryPlan query, @Nullable Partition partition) {
        if (query.output() instanceof Output.ToTable change) {
            TableWriter writer = new TableWriter(change, expressions, writeFailures(query, change));
            if (change.table().onError() != ErrorAction.STREAM) {
                network.addEntrance(
                        query.name(),
                        change.table().name(),
                        new Network.Entrance(query.selection().attributes(), row -> writer.accept(List.of(row))));
            }
            return shared(new Emitter(writer::accept));
        }
        Output.ToStream output = (Output.ToStream) query.output();
        StreamPlan stream = worker.stream(output.target()).orElseThrow();
        Evaluator[] fitted = isIdentity(output.values()) ? null : expressions.compileAll(output.values());
        Function<Emitter.Target, Operator> into = direct -> {
            Emitter.Target delivery =
                    query.loops() ? network.loopInto(query.name(), stream, direct::send)::accept : direct;
            return new Emitter(fitted == null ? delivery : batch -> delivery.send(fit(batch, fitted)));
        };
        return partition != null && stream.isInner()
                ? key -> into.apply(batch -> partition.sendInner(key, stream.name(), batch))
                : shared(into.apply(network.channel(stream.name())));
    }

    private static Function<@Nullable Object, Operator> shared(Operator end) {
        return key -> end;
    }

    private static boolean isIdentity(List<Expression> values) {
        return IntStream.range(0, values.size())
                .allMatch(i -> values.get(i) instanceof Expression.Slot slot && slot.index() == i);
    }

    private static List<Event> fit(List<Event> batch, Evaluator[] values) {
        return batch.stream()
                .map(row -> new Event(row.time(), Evaluator.evaluateAll(values, row)))
                .toList();
    }

    /** A table's fault stream has the table's attributes, of which an update or a delete may select only some. */
    private Failures writeFailures(QueryPlan query, Output.ToTable change) {
        TablePlan table = change.table();
        List<Attribute> selected = query.selection().attributes();
        if (table.onError() != ErrorAction.STREAM) {
            return network.failures(query.name(), table.name(), selected, table.onError());
        }
        Evaluator[] values = change.values().isEmpty()
                ? table.attributes().stream()
                        .map(selected::indexOf)
                        .<Evaluator>map(slot -> row -> slot < 0 ? null : row.get(slot))
                        .toArray(Evaluator[]::new)
                : expressions.compileAll(change.values());
        Failures failures = network.failures(query.name(), table.name(), table.attributes(), table.onError());
        return (row, cause) -> failures.record(new Event(row.time(), Evaluator.evaluateAll(values, row)), cause);
    }
}
