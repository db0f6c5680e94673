package dev.weir.function.reorder;

import static java.util.Objects.requireNonNullElse;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.state.QueueState;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.ValueState;
import dev.weir.function.operator.Operands;
import java.util.stream.IntStream;

/**
 * A share of the longest delay. After each batch the share becomes the least that would have left so few
 * of that batch's events late that a sum without them is still close enough.
 */
final class AdaptiveSlack implements Slack {
    /** The sum of the field over a batch is to be within the relative error, with the given probability. */
    record Goal(Evaluator field, int batch, double error, double confidence) {}

    private final Goal goal;
    private final LongestDelay longest;
    private final QueueState<Long> delays;
    private final ValueState<Double> sum;
    private final ValueState<Double> sumOfSquares;
    private final ValueState<Double> share;

    AdaptiveSlack(Scope scope, Goal goal) {
        this.goal = goal;
        this.longest = new LongestDelay(scope);
        this.delays = scope.values();
        this.sum = scope.value();
        this.sumOfSquares = scope.value();
        this.share = scope.value();
    }

    @Override
    public void observe(Event event, long delay) {
        // A sum skips nulls.
        Evaluator field = row -> requireNonNullElse(goal.field().evaluate(row), 0);
        double value = Operands.measure(field, event, "correlation.field");
        double total = requireNonNullElse(sum.get(), 0.0) + value;
        double squares = requireNonNullElse(sumOfSquares.get(), 0.0) + value * value;
        longest.observe(event, delay);
        delays.add(delay);
        boolean full = delays.size() == goal.batch();
        if (full) {
            share.set(shareThatMisses(tolerableLoss(total, squares)));
            delays.clear();
        }
        sum.set(full ? 0 : total);
        sumOfSquares.set(full ? 0 : squares);
    }

    @Override
    public long length() {
        Double chosen = share.get();
        return chosen == null ? longest.length() : Math.round(chosen * longest.length());
    }

    /**
     * If each event is late with probability p, the relative error of the sum has mean p and a variance of
     * at most p·squares/total². By Cantelli's inequality it stays below p + margin·√p with the wanted
     * confidence, and this solves that for p.
     */
    private double tolerableLoss(double total, double squares) {
        if (total == 0) {
            return 0;
        }
        double margin = Math.sqrt(goal.confidence() / (1 - goal.confidence()) * squares) / Math.abs(total);
        double root = 2 * goal.error() / (margin + Math.sqrt(margin * margin + 4 * goal.error()));
        return root * root;
    }

    private double shareThatMisses(double fraction) {
        long[] sorted = IntStream.range(0, delays.size())
                .mapToLong(delays::get)
                .sorted()
                .toArray();
        int missed = Math.min((int) (fraction * sorted.length), sorted.length - 1);
        return longest.length() == 0 ? 1 : (double) sorted[sorted.length - 1 - missed] / longest.length();
    }
}
