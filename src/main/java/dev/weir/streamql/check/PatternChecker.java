package dev.weir.streamql.check;

import static java.util.Objects.requireNonNullElse;

import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Input.Node;
import dev.weir.streamql.plan.Input.PatternInput;
import dev.weir.streamql.plan.Input.PatternStage;
import dev.weir.streamql.plan.Input.Repeat;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.syntax.InputSyntax;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.PatternSyntax;
import dev.weir.streamql.syntax.PatternSyntax.Chain;
import dev.weir.streamql.syntax.PatternSyntax.Count;
import dev.weir.streamql.syntax.PatternSyntax.Every;
import dev.weir.streamql.syntax.PatternSyntax.Logical;
import dev.weir.streamql.syntax.PatternSyntax.Occurrence;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks a pattern or a sequence, and lays it out as stages. */
final class PatternChecker {
    /** A partial match notes each {@code every} in one bit of a number. */
    private static final int MOST_REPEATS = 62;

    private static final long LONGEST_TIME = Duration.ofDays(365_000).toMillis();

    private final Checking checking;
    private final InputSyntax.Match match;
    private final List<Occurrence> occurrences;
    private final List<Node> nodes = new ArrayList<>();
    private final List<PatternStage> stages = new ArrayList<>();
    private final List<Repeat> repeats = new ArrayList<>();

    PatternChecker(Checking checking, InputSyntax.Match match) {
        this.checking = checking;
        this.match = match;
        this.occurrences = match.pattern().occurrences();
    }

    InputChecker.Checked check() {
        requireSound(match.within(), match.span());
        add(match.pattern());
        if (nodes.stream().allMatch(node -> node.least() == 0)) {
            throw match.span()
                    .error(
                            "every event of this pattern is optional, so it needs none to match",
                            "make one count start at 1");
        }
        if (repeats.size() > MOST_REPEATS) {
            throw match.span().error("a pattern has at most " + MOST_REPEATS + " of EVERY");
        }
        warnOfPitfalls();
        List<Part> parts = new ArrayList<>();
        for (int node = 0; node < nodes.size(); node++) {
            if (!nodes.get(node).absent() || occurrences.stream().allMatch(Occurrence::absent)) {
                // As in Siddhi, a counted event with no position is the list of all its values.
                parts.add(captured(node, occurrences.get(node).count() == null ? Integer.valueOf(0) : null));
            }
        }
        return new InputChecker.Checked(
                new PatternInput(
                        List.copyOf(nodes),
                        List.copyOf(stages),
                        List.copyOf(repeats),
                        match.consecutive(),
                        match.within()),
                new Namespace(parts, null, nodes.size()));
    }

    private void add(PatternSyntax pattern) {
        if (pattern instanceof Chain chain) {
            chain.parts().forEach(this::add);
        } else if (pattern instanceof Every every) {
            int first = stages.size();
            add(every.repeated());
            Repeat repeat = new Repeat(first, stages.size() - 1);
            if (!repeats.contains(repeat)) {
                repeats.add(repeat);
            }
        } else {
            addStage(pattern, !(pattern instanceof Logical logical) || logical.needsBoth());
        }
    }

    private void addStage(PatternSyntax pattern, boolean needsAll) {
        List<Occurrence> sides = pattern.occurrences();
        List<Integer> numbers = new ArrayList<>();
        for (Occurrence side : sides) {
            if (side.count() != null && sides.size() > 1) {
                throw side.span().error("a side of AND or OR cannot have a count");
            }
            if (side.absent()
                    && side.waiting().isEmpty()
                    && !(needsAll && sides.stream().anyMatch(other -> !other.absent()))) {
                throw side.span()
                        .error(
                                "this does not say how long the event must stay away",
                                "add FOR and a time, or AND and an event that ends the wait");
            }
            numbers.add(nodes.size());
            nodes.add(node(side));
        }
        stages.add(new PatternStage(List.copyOf(numbers), needsAll));
    }

    private Node node(Occurrence occurrence) {
        InputSyntax.Source source = occurrence.source();
        int number = nodes.size();
        Name alias = source.alias();
        if (alias != null
                && occurrences.subList(0, number).stream()
                        .map(earlier -> earlier.source().alias())
                        .anyMatch(other -> other != null && other.text().equals(alias.text()))) {
            throw alias.span()
                    .error("two events of this pattern are named '" + alias + "'", "give one of them another name");
        }
        Count count = requireNonNullElse(occurrence.count(), new Count(1, 1));
        if (count.most() < Math.max(1, count.least())) {
            throw occurrence
                    .span()
                    .error("no number of events fits this count", "write <least:most>, with most at least 1");
        }
        requireSound(occurrence.waiting(), occurrence.span());

        StreamPlan stream = checking.symbols.stream(source.name());
        int width = occurrences.size();
        Namespace names = Namespace.of(Part.of(source, "stream", stream.readAttributes(), width))
                .then(new Namespace(
                        IntStream.range(0, number)
                                .mapToObj(earlier -> captured(earlier, -1))
                                .toList(),
                        null,
                        width))
                .then(Namespace.of(captured(number, -1)));
        List<Expression> filters = new ArrayList<>();
        for (InputSyntax.StepSyntax step : source.steps()) {
            if (!(step instanceof InputSyntax.FilterSyntax filter)) {
                throw occurrence
                        .span()
                        .error(
                                "an event of a pattern takes filters only",
                                "apply this in another query, and match on its output");
            }
            filters.add(new ExpressionChecker(checking, names).condition(filter.condition()));
        }
        Expression condition = new Expression.And(List.copyOf(filters));
        return new Node(
                stream,
                Equalities.gate(condition, width),
                condition,
                Equalities.across(condition, width),
                count.least(),
                count.most(),
                occurrence.absent(),
                occurrence.waiting());
    }

    private Part captured(int node, @Nullable Integer position) {
        InputSyntax.Source source = occurrences.get(node).source();
        return new Part(
                List.of(source.label().text(), source.name().text()),
                "stream " + source.name(),
                checking.symbols.stream(source.name()).readAttributes(),
                new Part.Captures(node, position));
    }

    private static void requireSound(OptionalLong time, Span span) {
        if (time.orElse(1) < 1 || time.orElse(1) > LONGEST_TIME) {
            throw span.error("a time in a pattern must be from 1 millisecond to 1,000 years");
        }
    }

    private void warnOfPitfalls() {
        for (int node = nodes.size() - 1; node >= 0; node--) {
            Node last = nodes.get(node);
            if (last.most() > last.least()) {
                checking.warn(
                        occurrences.get(node).span(),
                        "the match is complete as soon as this count reaches " + last.least()
                                + ", so it can never be more",
                        "add an event after it that ends the run");
            }
            if (last.least() > 0) {
                break;
            }
        }
        boolean pilesUp = repeats.stream()
                .anyMatch(repeat -> stages.stream().skip(repeat.last() + 1L).anyMatch(this::mayWaitForEver));
        if (pilesUp && match.within().isEmpty() && !match.consecutive()) {
            checking.warn(
                    match.span(),
                    "EVERY with no WITHIN keeps each partial match until it completes, so state can grow without bound",
                    "add WITHIN and a time");
        }
    }

    private boolean mayWaitForEver(PatternStage stage) {
        Predicate<Integer> open =
                node -> nodes.get(node).waiting().isEmpty() && nodes.get(node).least() > 0;
        return stage.nodes().stream().anyMatch(open);
    }
}
