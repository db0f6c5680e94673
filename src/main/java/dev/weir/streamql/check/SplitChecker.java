package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Signature;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Input.FunctionStep;
import dev.weir.streamql.plan.Input.PatternInput;
import dev.weir.streamql.plan.Input.StreamInput;
import dev.weir.streamql.plan.Input.StreamJoin;
import dev.weir.streamql.plan.Input.TableJoin;
import dev.weir.streamql.plan.Input.WindowStep;
import dev.weir.streamql.plan.MessageKeys;
import dev.weir.streamql.plan.PartitionPlan;
import dev.weir.streamql.plan.QueryPlan;
import dev.weir.streamql.plan.Selection;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.syntax.QuerySyntax;
import dev.weir.streamql.syntax.Statement;
import dev.weir.streamql.syntax.Statement.AggregationSyntax;
import dev.weir.streamql.syntax.Statement.PartitionSyntax;
import dev.weir.streamql.syntax.Statement.TriggerSyntax;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Refuses what would give other rows if each partition of a worker's topics ran by itself. */
final class SplitChecker {
    private static final String BECAUSE = "with @App:instances each Kafka partition runs by itself, so ";

    /** The windows and stream functions that treat each event apart from the others. Whatever is not listed mixes keys. */
    private static final Pattern BY_EVENT = Pattern.compile(
            "(SLIDING|TUMBLING)(_EXTERNAL)?_TIME|CRON|DELAY|log|pol2Cart|\\w+:tokenize\\w*|geo:closestPoints|reorder:\\w+");

    /** Those that treat each value of one of the parameters below apart from the others. */
    private static final Pattern BY_KEY =
            Pattern.compile("SESSION|UNIQUE:(EVER|FIRST|SLIDING_TIME|TUMBLING(_FIRST|_EXTERNAL)?_TIME)"
                    + "|unique:deduplicate|geo:(crosses|stationary|locationApproximate)");

    private static final Set<String> KEY_PARAMETERS = Set.of("key", "more", "unique.key", "id", "location.recorder");

    private final Checking checking;
    private final KeyTrace trace;

    private SplitChecker(Checking checking, List<QueryPlan> queries) {
        this.checking = checking;
        this.trace = new KeyTrace(checking.symbols.streams(), queries);
    }

    /** Tells whether the worker has partitions to be split by. Throws {@link InvalidWorkerException}. */
    static boolean check(Checking checking, Span annotation, List<Statement> statements, List<QueryPlan> queries) {
        List<Endpoint> sources = checking.symbols.streams().stream()
                .flatMap(stream -> stream.sources().stream())
                .toList();
        if (sources.stream().noneMatch(MessageKeys::isPartitioned)) {
            checking.warn(
                    annotation, "@App:instances has no effect here", "only a worker with a kafka source can be split");
            return false;
        }
        SplitChecker checker = new SplitChecker(checking, queries);
        sources.forEach(source -> checking.diagnostics.attempt(() -> source(source)));
        checking.symbols.streams().forEach(stream -> checking.diagnostics.attempt(() -> checker.namedWindow(stream)));
        Iterator<QueryPlan> plans = queries.iterator();
        statements.stream()
                .flatMap(statement -> statement instanceof PartitionSyntax partition
                        ? partition.queries().stream()
                        : Stream.of(statement))
                .forEach(statement -> checking.diagnostics.attempt(() -> checker.statement(statement, plans)));
        if (checking.called.stream().anyMatch(signature -> signature.has(Signature.Trait.REMEMBERING))) {
            checking.warn(annotation, BECAUSE + "each has a memcache of its own", "the cache functions are shared");
        }
        checking.diagnostics.throwIfInvalid();
        return true;
    }

    /** A response comes back to the partition that made the call. */
    private static void source(Endpoint source) {
        String type = source.connector().name();
        if (!MessageKeys.isPartitioned(source) && !type.equals("http-call-response")) {
            throw source.options()
                    .span()
                    .error(
                            BECAUSE + "the events of this " + type + " source would belong to none",
                            "have another worker send them to a topic");
        }
    }

    private void namedWindow(StreamPlan stream) {
        if (stream.window() != null) {
            call(stream.window().step().call(), stream);
        }
    }

    /** @param plans those of the queries from this statement on */
    private void statement(Statement statement, Iterator<QueryPlan> plans) {
        if (statement instanceof QuerySyntax query) {
            query(plans.next(), query.span());
        } else if (statement instanceof TriggerSyntax trigger) {
            throw trigger.name()
                    .span()
                    .error(BECAUSE + "this trigger would fire once for each", "move it to another worker");
        } else if (statement instanceof AggregationSyntax aggregation) {
            checking.symbols.aggregations().stream()
                    .filter(plan -> plan.name().equals(aggregation.name().text()))
                    .forEach(plan -> {
                        steps(plan.input());
                        grouping(
                                plan.input(),
                                plan.selection(),
                                aggregation.name().span());
                    });
        }
    }

    private void query(QueryPlan query, Span span) {
        Input input = query.input();
        if (query.partition() != null && isByKey(query.partition(), input, span)) {
            return;
        }
        if (input instanceof StreamJoin join) {
            join(join, span);
        } else if (input instanceof PatternInput pattern) {
            pattern(pattern, span);
        } else {
            steps(input instanceof TableJoin join ? join.events() : (StreamInput) input);
        }
        Selection selection = query.selection();
        if (!selection.aggregates().isEmpty()) {
            grouping(input, selection, span);
        }
        if (selection.offset() > 0 || selection.limit() < Long.MAX_VALUE) {
            throw span.error(BECAUSE + "LIMIT and OFFSET would apply to each", "rank the rows in another worker");
        }
        QuerySyntax.Rate rate = query.rate();
        if (rate != null
                && !(rate.byTime()
                        && (rate.mode() == QuerySyntax.RateMode.ALL || trace.groupsByKey(input, selection)))) {
            throw rate.span()
                    .error(
                            BECAUSE + "this rate would apply to each",
                            "give it as a time, and " + advice(input, "GROUP BY %s"));
        }
    }

    /** Within a PARTITION by the key anything goes, since all of a key's events meet there. */
    private boolean isByKey(PartitionPlan partition, Input input, Span span) {
        for (String stream : input.streams()) {
            if (!partition.keys().containsKey(stream) && !stream.startsWith("#")) {
                throw span.error(
                        BECAUSE + "an event of " + stream + " would not reach every key of this PARTITION",
                        "give " + stream + " its key in PARTITION WITH");
            }
        }
        return partition.keys().values().stream()
                .allMatch(key -> key.value() != null && trace.isKey(key.value(), key.stream(), 0));
    }

    private void steps(StreamInput input) {
        for (Input.Step step : input.steps()) {
            if (step instanceof WindowStep window) {
                call(window.call(), input.stream());
            } else if (step instanceof FunctionStep function) {
                call(function.call(), input.stream());
            }
        }
    }

    private void call(Expression.Call call, StreamPlan stream) {
        String name = call.signature().name();
        List<Parameter> parameters = call.signature().parameters();
        boolean takesKey = BY_KEY.matcher(name).matches();
        boolean byKey = takesKey
                && IntStream.range(0, call.operands().size())
                        .anyMatch(i -> KEY_PARAMETERS.contains(parameters
                                        .get(Math.min(i, parameters.size() - 1))
                                        .name())
                                && trace.isKey(call.operands().get(i), stream, 0));
        if (!byKey && !BY_EVENT.matcher(name).matches()) {
            throw call.span()
                    .error(
                            BECAUSE + name + " would see only a part of the events",
                            advice(
                                    stream,
                                    takesKey
                                            ? "give it the key %s"
                                            : "put the query in PARTITION WITH (%s OF " + stream.name() + ")"));
        }
    }

    private void grouping(Input input, Selection selection, Span span) {
        if (!trace.groupsByKey(input, selection)) {
            throw span.error(
                    BECAUSE
                            + (selection.groupBy().isEmpty()
                                    ? "there would be a total for each"
                                    : "a group could have a total in each"),
                    advice(input, "GROUP BY %s"));
        }
    }

    private void join(StreamJoin join, Span span) {
        steps(join.left().events());
        steps(join.right().events());
        if (IntStream.range(0, join.left().keys().size())
                .noneMatch(
                        i -> trace.isKey(join.left().keys().get(i), join.left().events())
                                && trace.isRightKey(join.right().keys().get(i), join))) {
            throw span.error(
                    BECAUSE + "this join would miss the matches between them",
                    advice(join, "join on the equality of the keys, such as %s"));
        }
    }

    /** Each event must start a match of its own, which only events of the same key can go on with. */
    private void pattern(PatternInput pattern, Span span) {
        Input.Node first = pattern.nodes().get(0);
        int width = pattern.nodes().size();
        boolean byKey = !pattern.consecutive()
                && pattern.repeats().contains(new Input.Repeat(0, 0))
                && pattern.stages().get(0).nodes().size() == 1
                && first.least() == 1
                && first.most() == 1
                && !first.absent()
                && pattern.nodes().stream()
                        .skip(1)
                        .allMatch(node -> IntStream.range(0, node.keys().early().size())
                                .anyMatch(i -> trace.isKey(node.keys().early().get(i), pattern)
                                        && trace.isKey(node.keys().late().get(i), node.stream(), width)));
        if (!byKey) {
            throw span.error(
                    BECAUSE + "this " + (pattern.consecutive() ? "sequence" : "pattern")
                            + " would see only a part of the events",
                    advice(
                            first.stream(),
                            "put the query in PARTITION WITH (%s OF "
                                    + first.stream().name() + ")"));
        }
    }

    private String advice(Input input, String withKey) {
        return checking.symbols.streams().stream()
                .filter(stream -> input.streams().contains(stream.name()))
                .min(Comparator.comparing(stream -> trace.name(stream).isPresent()))
                .map(stream -> advice(stream, withKey))
                .orElse(withKey.replace("%s", "the message's key"));
    }

    private String advice(StreamPlan stream, String withKey) {
        return trace.name(stream)
                .map(key -> withKey.replace("%s", key))
                .orElse("no attribute of " + stream.name() + " is known to be the message's key; "
                        + (stream.sources().isEmpty()
                                ? "select the key into it"
                                : "map one to 'trp:key', or name it in partitioned.by"));
    }
}
