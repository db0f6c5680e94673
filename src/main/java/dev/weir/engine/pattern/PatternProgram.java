package dev.weir.engine.pattern;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Operator;
import dev.weir.engine.expression.Expressions;
import dev.weir.engine.expression.IndexKey;
import dev.weir.engine.expression.Residue;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.state.Scope;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Input.Node;
import dev.weir.streamql.plan.Input.PatternInput;
import dev.weir.streamql.plan.StreamPlan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A compiled pattern, which all of its instances share. */
public final class PatternProgram {
    /** Told which event is about to be worked on, so that a failure further on can name it. */
    public interface Blame {
        void on(StreamPlan stream, Event event);
    }

    /**
     * The side is its place within its stage: 0, or 1 for the right of an AND or an OR.
     *
     * @param gate what the arriving event must meet by itself; null if nothing
     * @param condition what is left to test once the gate and the keys are met; null if nothing
     */
    record Step(
            int number,
            int stage,
            int side,
            Node plan,
            @Nullable Evaluator gate,
            @Nullable Evaluator condition,
            IndexKey waitingKey,
            IndexKey arrivingKey) {
        boolean isCounted() {
            return plan.least() != 1 || plan.most() != 1;
        }

        /** Its bit in a set of its stage's sides. */
        long bit() {
            return 1L << side;
        }
    }

    /** One step, or the two sides of an AND or an OR. */
    static final class Stage {
        final Step[] sides;
        final boolean needsAll;
        final boolean isCounted;

        /** The sides that are absences with no time to wait, which hold until they fail. */
        private final long metAtOnce;

        private final long all;

        Stage(List<Step> sides, boolean needsAll) {
            this.sides = sides.toArray(Step[]::new);
            this.needsAll = needsAll;
            this.isCounted = sides.get(0).isCounted();
            this.all = sides.stream().mapToLong(Step::bit).sum();
            this.metAtOnce = sides.stream()
                    .filter(side ->
                            side.plan().absent() && side.plan().waiting().isEmpty())
                    .mapToLong(Step::bit)
                    .sum();
        }

        boolean isLost(long failedSides) {
            return needsAll ? (failedSides & all) != 0 : (failedSides & all) == all;
        }

        boolean isMet(long doneSides) {
            long met = (doneSides | metAtOnce) & all;
            return needsAll ? met == all : met != 0;
        }

        /** Its absences that must last some time. */
        Stream<Step> waits() {
            return Stream.of(sides).filter(side -> side.plan().waiting().isPresent());
        }
    }

    final PatternInput plan;
    final List<Step> steps = new ArrayList<>();
    final Stage[] stages;

    /** For each step, an array of it alone. */
    final Step[][] alone;

    final Input.Repeat[] repeats;
    final Blame blame;
    final Failures failures;

    /** The failures are those of whichever event was last blamed. */
    public PatternProgram(PatternInput plan, Expressions expressions, Blame blame, Failures failures) {
        this.plan = plan;
        this.repeats = plan.repeats().toArray(Input.Repeat[]::new);
        this.blame = blame;
        this.failures = failures;
        Expressions arriving = expressions.from(plan.nodes().size());
        this.stages = new Stage[plan.stages().size()];
        for (int i = 0; i < stages.length; i++) {
            Input.PatternStage stage = plan.stages().get(i);
            int first = steps.size();
            for (int number : stage.nodes()) {
                Node node = plan.nodes().get(number);
                steps.add(new Step(
                        number,
                        i,
                        number - first,
                        node,
                        test(node.gate(), arriving),
                        test(
                                Residue.of(
                                        node.condition(),
                                        node.keys(),
                                        node.gate().conjuncts()),
                                expressions),
                        expressions.key(node.keys().early()),
                        arriving.key(node.keys().late())));
            }
            stages[i] = new Stage(steps.subList(first, steps.size()), stage.needsAll());
        }
        this.alone = steps.stream().map(step -> new Step[] {step}).toArray(Step[][]::new);
    }

    private static @Nullable Evaluator test(Expression condition, Expressions expressions) {
        return condition.conjuncts().isEmpty() ? null : expressions.compile(condition);
    }

    /** Builds an instance, and gives its operator for each stream that it reads. */
    public Map<String, Operator> build(Scope scope, Operator next) {
        Matching matching = new Matching(this, scope, next);
        Map<String, Operator> inputs = new LinkedHashMap<>();
        for (String stream : plan.streams()) {
            // Later stages go first, so that an event moves each partial match as far as it can.
            Step[] reading = steps.stream()
                    .filter(step -> step.plan().stream().name().equals(stream))
                    .sorted(Comparator.comparingInt(Step::stage).reversed())
                    .toArray(Step[]::new);
            inputs.put(stream, Operator.taking(event -> matching.arrive(reading, event)));
        }
        return inputs;
    }
}
