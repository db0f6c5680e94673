package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Operator;
import dev.weir.engine.expression.Expressions;
import dev.weir.engine.expression.IndexKey;
import dev.weir.engine.expression.Residue;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.engine.state.Scope;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Input.FilterStep;
import dev.weir.streamql.plan.Input.Side;
import dev.weir.streamql.plan.Input.StreamInput;
import dev.weir.streamql.plan.Input.StreamJoin;
import dev.weir.streamql.plan.Input.WindowStep;
import dev.weir.streamql.syntax.EventKinds;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A compiled join of two streams or windows. Each side finds the other's events in an index of its window. */
final class StreamJoins implements Intakes {
    private final CompiledSide left;
    private final CompiledSide right;
    private final Evaluator condition;

    /** Such a condition may have effects, so it is tested even for rows that nothing wants. */
    private final boolean isVolatile;

    /** Whether its rows are the query's own already, so that no selection follows. */
    final boolean selects;

    private final Pairing pairing;
    private final Blame blame;

    /** @param picked the slots of a joined row that the query puts out, if it does no more than that */
    StreamJoins(StreamJoin plan, Optional<int[]> picked, Expressions expressions, Network network, Blame blame) {
        int leftWidth = plan.left().events().attributes().size();
        int width = leftWidth + plan.right().events().attributes().size();
        Expression residue = Residue.of(
                plan.condition(),
                new Input.Keys(plan.left().keys(), plan.right().keys()),
                List.of());
        this.blame = blame;
        this.selects = picked.isPresent() && residue.conjuncts().isEmpty();
        this.pairing =
                new Pairing(selects ? picked.get() : IntStream.range(0, width).toArray(), leftWidth);
        this.condition = expressions.compile(residue);
        this.isVolatile = plan.condition().isVolatile();
        this.left = new CompiledSide(plan.left(), 0, expressions, network, blame);
        this.right = new CompiledSide(plan.right(), leftWidth, expressions, network, blame);
    }

    private static final class CompiledSide {
        final Side plan;

        final IndexKey key;
        final Failures failures;
        final Steps steps;

        /** The filters after the window, which decide what the other side can find too. */
        final Evaluator visible;

        /** A named window has one index, however many partition keys join it. */
        final @Nullable WindowIndex sharedIndex;

        CompiledSide(Side plan, int offset, Expressions expressions, Network network, Blame blame) {
            StreamInput events = plan.events();
            this.plan = plan;

            this.key = expressions.from(offset).key(plan.keys());
            this.failures = blame.of(events.stream());
            this.steps = new Steps(events, expressions, failures, Set.of(Site.Need.IDENTITY));
            this.visible = expressions.compile(new Expression.And(events.steps().stream()
                    .dropWhile(step -> events.stream().window() == null && !(step instanceof WindowStep))
                    .filter(FilterStep.class::isInstance)
                    .map(step -> ((FilterStep) step).condition())
                    .toList()));
            this.sharedIndex = events.stream().window() == null ? null : new WindowIndex(key, visible);
            if (sharedIndex != null) {
                network.channel(events.stream().name()).window().observe(sharedIndex);
            }
        }

        WindowIndex index() {
            return sharedIndex == null ? new WindowIndex(key, visible) : sharedIndex;
        }
    }

    @Override
    public Map<String, Operator> build(Scope scope, Operator next) {
        WindowIndex leftIndex = left.index();
        WindowIndex rightIndex = right.index();
        Operator first = build(left, leftIndex, rightIndex, scope, next);
        Operator second = build(right, rightIndex, leftIndex, scope, next);
        String leftStream = left.plan.events().stream().name();
        String rightStream = right.plan.events().stream().name();
        if (leftStream.equals(rightStream)) {
            return Map.of(leftStream, new Recording(batch -> {
                batch.play(first, EventKinds.ALL);
                batch.play(second, EventKinds.ALL);
            }));
        }
        return Map.of(leftStream, first, rightStream, second);
    }

    private Operator build(CompiledSide side, WindowIndex own, WindowIndex others, Scope scope, Operator next) {
        Operator joiner = !side.plan.triggers()
                ? Operator.taking(event -> {})
                : new Joiner(side.failures, !selects && (isVolatile || next.heedsExpired()), next) {
                    @Override
                    List<Event> matches(Event event) {
                        List<Event> rows = join(side, event, others);
                        if (!selects && !rows.isEmpty()) {
                            blame.on(side.plan.events().stream(), event);
                        }
                        return rows;
                    }
                };
        return side.steps.build(
                scope,
                side.plan.events().hasWindow() ? joiner : new Passing(true, joiner),
                window -> window.observe(own));
    }

    private List<Event> join(CompiledSide side, Event event, WindowIndex others) {
        List<Event> joined = new ArrayList<>(2);
        for (WindowIndex.Held held = others.first(side.key.of(event)); held != null; held = held.next) {
            Event row = pair(side, event, held.event);
            if (selects || condition.test(row)) {
                joined.add(row);
            }
        }
        if (joined.isEmpty() && side.plan.keepsUnmatched()) {
            joined.add(pair(side, event, null));
        }
        return joined;
    }

    private Event pair(CompiledSide side, Event event, @Nullable Event match) {
        return side == left ? pairing.row(event.time(), event, match) : pairing.row(event.time(), match, event);
    }
}
