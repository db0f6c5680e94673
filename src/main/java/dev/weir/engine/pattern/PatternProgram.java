package dev.weir.engine.pattern;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Operator;
import dev.weir.engine.expression.Expressions;
import dev.weir.engine.expression.IndexKey;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.state.Scope;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Input.Node;
import dev.weir.streamql.plan.Input.PatternInput;
import dev.weir.streamql.plan.StreamPlan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A compiled pattern, which all of its instances share. */
public final class PatternProgram {
    /** Told which event is about to be worked on, so that a failure further on can name it. */
    public interface Blame {
        void on(StreamPlan stream, Event event);
    }

    /** The side is its place within its stage: 0, or 1 for the right of an AND or an OR. */
    record Step(
            int number,
            int stage,
            int side,
            Node plan,
            Evaluator gate,
            Evaluator condition,
            IndexKey waitingKey,
            IndexKey arrivingKey) {
        boolean isCounted() {
            return plan.least() != 1 || plan.most() != 1;
        }
    }

    final PatternInput plan;
    final List<Step> steps = new ArrayList<>();
    final List<List<Step>> stages = new ArrayList<>();
    final Blame blame;
    final Failures failures;

    /** The failures are those of whichever event was last blamed. */
    public PatternProgram(PatternInput plan, Expressions expressions, Blame blame, Failures failures) {
        this.plan = plan;
        this.blame = blame;
        this.failures = failures;
        Expressions arriving = expressions.from(plan.nodes().size());
        for (Input.PatternStage stage : plan.stages()) {
            int first = steps.size();
            for (int number : stage.nodes()) {
                Node node = plan.nodes().get(number);
                steps.add(new Step(
                        number,
                        stages.size(),
                        number - first,
                        node,
                        arriving.compile(node.gate()),
                        expressions.compile(node.condition()),
                        expressions.key(node.keys().early()),
                        arriving.key(node.keys().late())));
            }
            stages.add(List.copyOf(steps.subList(first, steps.size())));
        }
    }

    /** Builds an instance, and gives its operator for each stream that it reads. */
    public Map<String, Operator> build(Scope scope, Operator next) {
        Matching matching = new Matching(this, scope, next);
        Map<String, Operator> inputs = new LinkedHashMap<>();
        for (String stream : plan.streams()) {
            // Later stages go first, so that an event moves each partial match as far as it can.
            List<Step> reading = steps.stream()
                    .filter(step -> step.plan().stream().name().equals(stream))
                    .sorted(Comparator.comparingInt(Step::stage).reversed())
                    .toList();
            inputs.put(stream, Operator.taking(event -> matching.arrive(reading, event)));
        }
        return inputs;
    }
}
