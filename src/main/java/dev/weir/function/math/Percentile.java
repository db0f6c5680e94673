package dev.weir.function.math;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Aggregator;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.state.LongState;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.ValueState;
import dev.weir.function.common.Prepared;
import dev.weir.streamql.plan.Input;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An exact percentile, from a count of each value. The newest event's percentage applies. */
final class Percentile implements Aggregator {
    /** Of different values, where no event expires and so no window bounds them. */
    private static final int MOST_VALUES = 1_000_000;

    private final int mostValues;
    private final MapState<LongState> counts;
    private final LongState total;
    private final ValueState<Object> percent;

    Percentile(Scope scope, int mostValues) {
        this.mostValues = mostValues;
        this.counts = scope.sortedMap(Values::compare, Scope::number);
        this.total = scope.number();
        this.percent = scope.value();
    }

    static Aggregator.Plan plan(Arguments arguments, Input.Expiry expiry) {
        Prepared.vet(arguments, 1, p -> check(p, ""));
        Evaluator[] evaluators = arguments.from(0);
        int mostValues = expiry == Input.Expiry.NEVER ? MOST_VALUES : Integer.MAX_VALUE;
        return new Aggregator.Plan(
                event -> {
                    Object[] values = Evaluator.evaluateAll(evaluators, event);
                    check(values[1], "math:percentile: ");
                    return Arrays.asList(values);
                },
                scope -> new Percentile(scope, mostValues));
    }

    private static void check(@Nullable Object percent, String prefix) {
        if (percent instanceof Double p && !(p > 0 && p <= 100)) {
            throw new EventException(prefix + "p must be above 0 and at most 100, but is " + Values.text(p));
        }
    }

    @Override
    public void add(@Nullable Object input) {
        Object p = part(input, 1);
        if (!Objects.equals(p, percent.get())) {
            percent.set(p);
        }
        if (part(input, 0) instanceof Double value && !value.isNaN() && counts.size() <= mostValues) {
            counts.obtain(value).add(1);
            total.add(1);
        }
    }

    @Override
    public void remove(@Nullable Object input) {
        Object value = part(input, 0);
        LongState count = value == null ? null : counts.find(value);
        if (count != null) {
            total.add(-1);
            if (count.add(-1) == 0) {
                counts.remove(value);
            }
        }
    }

    @Override
    public void reset() {
        counts.clear();
        total.set(0);
    }

    @Override
    public @Nullable Object result() {
        if (counts.size() > mostValues) {
            throw new EventException("math:percentile: there are more than " + mostValues + " different values");
        }
        if (counts.isEmpty() || !(percent.get() instanceof Double p)) {
            return null;
        }
        // In decimal, since doubles do not make 7 percent of 100 a whole number.
        BigDecimal rank = new BigDecimal(Values.text(p)).multiply(BigDecimal.valueOf(total.get(), 2));
        long lower = rank.setScale(0, RoundingMode.CEILING).longValue();
        long upper = Math.min(total.get(), rank.longValue() + 1);
        return meanOfRanks(lower, upper);
    }

    /** The ranks count from 1, and are the same or next to each other. */
    private double meanOfRanks(long lower, long upper) {
        Iterator<@Nullable Object> values = counts.keys().iterator();
        double value = 0;
        long seen = 0;
        while (seen < lower) {
            value = (Double) values.next();
            seen += requireNonNull(counts.find(value)).get();
        }
        return seen >= upper ? value : value / 2 + (Double) values.next() / 2;
    }

    private static @Nullable Object part(@Nullable Object input, int index) {
        return ((List<?>) requireNonNull(input)).get(index);
    }
}
