package dev.weir.streamql.check;

import static java.util.Objects.requireNonNull;

import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Output;
import dev.weir.streamql.plan.QueryPlan;
import dev.weir.streamql.plan.Selection;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.QuerySyntax;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks the queries of a worker, in an order that infers each stream before it is read. */
final class QueryChecker {
    private static final int MOST_QUERIES = 1000;

    private record Draft(Input input, Selection selection, Output output) {}

    private final Checking checking;
    private final IdentityHashMap<QuerySyntax, Draft> drafts = new IdentityHashMap<>();
    private final Map<String, Integer> uses = new HashMap<>();

    QueryChecker(Checking checking) {
        this.checking = checking;
    }

    /** The plans, in the order written. */
    List<QueryPlan> check(List<QuerySyntax> queries) {
        if (queries.size() > MOST_QUERIES) {
            throw queries.get(MOST_QUERIES)
                    .span()
                    .error("a worker has at most " + MOST_QUERIES + " queries", "split it into several workers");
        }
        List<QuerySyntax> waiting = new ArrayList<>(queries);
        while (!waiting.isEmpty()) {
            attempt(waiting.remove(next(waiting)));
        }
        checking.diagnostics.throwIfInvalid();

        Flow flow = new Flow();
        queries.forEach(query -> flow.add(
                draftOf(query).input().streams(), draftOf(query).output().target(), query.span()));
        flow.checkDepth();
        return queries.stream().map(query -> plan(query, flow)).toList();
    }

    /** The first query whose inputs are known; failing that, one that reads what no other will define. */
    private int next(List<QuerySyntax> waiting) {
        Predicate<Name> known = name -> checking.symbols.isKnown(name.text());
        Predicate<Name> promised = name -> waiting.stream()
                .anyMatch(query ->
                        query.action() != null && query.action().target().text().equals(name.text()));
        return IntStream.range(0, waiting.size())
                .filter(i -> inputs(waiting.get(i)).allMatch(known))
                .findFirst()
                .orElseGet(() -> IntStream.range(0, waiting.size())
                        .filter(i -> inputs(waiting.get(i))
                                .anyMatch(known.or(promised).negate()))
                        .findFirst()
                        .orElse(0));
    }

    private static Stream<Name> inputs(QuerySyntax query) {
        return query.input() == null ? Stream.empty() : query.input().names().stream();
    }

    private void attempt(QuerySyntax query) {
        QuerySyntax.Action action = query.action();
        boolean usesBroken = Stream.concat(
                        inputs(query), Stream.ofNullable(action).map(QuerySyntax.Action::target))
                .anyMatch(name -> checking.symbols.isBroken(name.text()));
        if ((usesBroken || !checking.diagnostics.attempt(() -> drafts.put(query, draft(query)))) && action != null) {
            checking.symbols.markBroken(action.target().text());
        }
    }

    private Draft draft(QuerySyntax query) {
        QuerySyntax.Action action = query.action();
        if (query.input() == null) {
            throw query.span()
                    .error("this query has no FROM", "name the stream that it reads, and look for a stray ';'");
        }
        if (action == null) {
            throw query.span().error("this query does not say where its rows go", "add INSERT INTO Stream");
        }
        if (query.rate() != null) {
            throw query.rate().span().error("Weir does not limit output rates");
        }
        checking.expectOnly(query.annotations(), "info", "name");
        InputChecker.Checked input = new InputChecker(checking, action.kinds()).check(query.input());
        boolean infers = action.verb() == QuerySyntax.Verb.INSERT
                && !checking.symbols.isKnown(action.target().text());
        SelectionChecker.Checked selection =
                new SelectionChecker(checking, query, input.names()).check(action.kinds(), infers);
        Output output = new OutputChecker(checking, action, selection).check();
        Pitfalls.warn(checking, query.input().span(), input.input(), selection.selection());
        return new Draft(input.input(), selection.selection(), output);
    }

    private Draft draftOf(QuerySyntax query) {
        return requireNonNull(drafts.get(query));
    }

    /** A query with no name of its own takes that of its target. */
    private QueryPlan plan(QuerySyntax query, Flow flow) {
        Draft draft = draftOf(query);
        String name = givenName(query).orElse(draft.output().target());
        String shape = Shapes.of(draft.input(), draft.selection());
        return new QueryPlan(
                numbered(name),
                shape.isEmpty() ? "" : numbered(name + "@" + Shapes.digest(shape)),
                draft.input(),
                draft.selection(),
                draft.output(),
                flow.loops(draft.input().streams(), draft.output().target()));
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
