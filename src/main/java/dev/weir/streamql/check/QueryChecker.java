package dev.weir.streamql.check;

import static java.util.Objects.requireNonNull;

import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.plan.Output;
import dev.weir.streamql.plan.PartitionPlan;
import dev.weir.streamql.plan.QueryPlan;
import dev.weir.streamql.plan.Timestamps;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.QuerySyntax;
import dev.weir.streamql.syntax.Statement;
import dev.weir.streamql.syntax.Statement.AggregationSyntax;
import dev.weir.streamql.syntax.Statement.PartitionSyntax;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks the queries, partitions and aggregations of a worker, in an order that infers each stream before it is read. */
final class QueryChecker {
    private static final int MOST_QUERIES = 1000;

    /** One check, with the names that it reads and the one that it may define. Partitions count from 1. */
    private record Task(int partition, List<String> inputs, String output, Runnable check) {}

    /** A query, and what its check has found. */
    private static final class Draft {
        final QuerySyntax syntax;
        final int partition;

        @Nullable
        QueryPlan plan;

        Draft(QuerySyntax syntax, int partition) {
            this.syntax = syntax;
            this.partition = partition;
        }
    }

    private final Checking checking;
    private final List<Task> waiting = new ArrayList<>();
    private final List<Draft> drafts = new ArrayList<>();
    private final Map<Integer, PartitionPlan> partitions = new TreeMap<>();
    private final Map<String, Integer> uses = new HashMap<>();
    private int partitionCount;

    QueryChecker(Checking checking) {
        this.checking = checking;
    }

    /** The plans of the queries, in the order written. */
    List<QueryPlan> check(List<Statement> statements) {
        statements.forEach(this::schedule);
        while (!waiting.isEmpty()) {
            attempt(waiting.remove(next()));
        }
        checking.diagnostics.throwIfInvalid();

        partitions.replaceAll(
                (number, plan) -> new PartitionPlan(numbered(plan.stateKey()), plan.keys(), plan.purge()));
        Flow flow = new Flow();
        drafts.forEach(draft -> flow.add(
                requireNonNull(draft.plan).input().streams(),
                draft.plan.output().target(),
                draft.syntax.span()));
        flow.checkDepth();
        return drafts.stream()
                .map(draft -> complete(requireNonNull(draft.plan), partitions.get(draft.partition), flow))
                .toList();
    }

    private void schedule(Statement statement) {
        if (statement instanceof QuerySyntax query) {
            schedule(query, 0);
        } else if (statement instanceof AggregationSyntax aggregation) {
            schedule(
                    0,
                    inputs(aggregation.query()),
                    aggregation.name(),
                    () -> AggregationDefinitions.define(checking, aggregation));
        } else if (statement instanceof PartitionSyntax partition) {
            int number = ++partitionCount;
            schedule(
                    0,
                    partition.keys().stream().map(Statement.KeySyntax::stream).toList(),
                    null,
                    () -> partitions.put(number, Partitions.check(checking, partition)));
            partition.queries().forEach(query -> schedule(query, number));
        }
    }

    private void schedule(QuerySyntax query, int partition) {
        Draft draft = new Draft(query, partition);
        drafts.add(draft);
        schedule(
                partition,
                inputs(query),
                query.action() == null ? null : query.action().target(),
                () -> draft.plan = plan(query));
    }

    private void schedule(int partition, List<Name> inputs, @Nullable Name output, Runnable check) {
        if (waiting.size() == MOST_QUERIES) {
            throw (output == null ? Span.START : output.span())
                    .error("a worker has at most " + MOST_QUERIES + " queries", "split it into several workers");
        }
        checking.symbols.enterPartition(partition);
        waiting.add(new Task(
                partition,
                inputs.stream().map(checking.symbols::key).toList(),
                output == null ? "" : checking.symbols.key(output),
                check));
    }

    private static List<Name> inputs(QuerySyntax query) {
        return query.input() == null ? List.of() : query.input().names();
    }

    /** The first task whose inputs are known; failing that, one that reads what no other will define. */
    private int next() {
        Predicate<String> known = checking.symbols::isKnown;
        Predicate<String> promised =
                name -> waiting.stream().anyMatch(task -> task.output().equals(name));
        return first(task -> task.inputs().stream().allMatch(known))
                .orElseGet(() -> first(task -> task.inputs().stream()
                                .anyMatch(known.or(promised).negate()))
                        .orElse(0));
    }

    private OptionalInt first(Predicate<Task> test) {
        return IntStream.range(0, waiting.size())
                .filter(i -> test.test(waiting.get(i)))
                .findFirst();
    }

    private void attempt(Task task) {
        checking.symbols.enterPartition(task.partition());
        boolean usesBroken = checking.symbols.isBroken(task.output())
                || task.inputs().stream().anyMatch(checking.symbols::isBroken);
        if ((usesBroken || !checking.diagnostics.attempt(task.check()))
                && !task.output().isEmpty()) {
            checking.symbols.markBroken(task.output());
        }
    }

    /** All of a query's plan that does not depend on the other queries. One with no name takes that of its target. */
    private QueryPlan plan(QuerySyntax query) {
        QuerySyntax.Action action = query.action();
        if (query.input() == null) {
            throw query.span()
                    .error("this query has no FROM", "name the stream that it reads, and look for a stray ';'");
        }
        if (action == null) {
            throw query.span().error("this query does not say where its rows go", "add INSERT INTO Stream");
        }
        QuerySyntax.Rate rate = query.rate();
        if (rate != null
                && (rate.every() < 1
                        || rate.every() > Timestamps.END
                        || (rate.mode() == QuerySyntax.RateMode.SNAPSHOT && !rate.byTime()))) {
            throw rate.span()
                    .error("an output rate is a number of events or a time, more than 0, and a snapshot's is a time");
        }
        checking.expectOnly(query.annotations(), "info", "name");
        InputChecker.Checked input = new InputChecker(checking, query, action.kinds()).check(query.input());
        boolean infers = action.verb() == QuerySyntax.Verb.INSERT
                && !checking.symbols.isKnown(checking.symbols.key(action.target()));
        SelectionChecker.Checked selection =
                new SelectionChecker(checking, query, input.names()).check(action.kinds(), infers);
        Output output = new OutputChecker(checking, action, selection).check();
        Pitfalls.warn(checking, query.input().span(), input.input(), selection.selection());
        return new QueryPlan(
                givenName(query).orElse(output.target()),
                "",
                input.input(),
                selection.selection(),
                rate,
                output,
                false,
                null);
    }

    private QueryPlan complete(QueryPlan query, @Nullable PartitionPlan partition, Flow flow) {
        String shape = Shapes.ofQuery(query, partition);
        return new QueryPlan(
                numbered(query.name()),
                shape.isEmpty() ? "" : numbered(Shapes.key(query.name(), shape)),
                query.input(),
                query.selection(),
                query.rate(),
                query.output(),
                flow.loops(query.input().streams(), query.output().target()),
                partition);
    }

    private String numbered(String name) {
        int use = uses.merge(name, 1, Integer::sum);
        return use == 1 ? name : name + "#" + use;
    }

    private Optional<String> givenName(QuerySyntax query) {
        List<AnnotationSyntax> naming = query.annotations().stream()
                .filter(annotation ->
                        annotation.name().is("info") || annotation.name().is("name"))
                .toList();
        WrittenOptions options = new WrittenOptions(checking, query.span(), naming);
        Optional<String> name =
                options.take("name", "").map(entry -> entry.element().value().replaceAll("\\p{Cc}", " "));
        options.takeRest("@info", OptionDeclaration.withoutEffect("use a comment", "description"));
        return name;
    }
}
