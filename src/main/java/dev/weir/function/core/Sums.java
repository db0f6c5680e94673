package dev.weir.function.core;

import static java.util.Objects.requireNonNullElse;

import dev.weir.engine.event.Values;
import dev.weir.engine.library.Aggregator;
import dev.weir.engine.state.LongState;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.ValueState;
import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** The aggregates that are sums. Each is null while it holds no number, and each is exact, so it never drifts. */
final class Sums {
    private Sums() {}

    static final class Count implements Aggregator {
        private final LongState count;

        Count(Scope scope) {
            this.count = scope.number();
        }

        @Override
        public void add(@Nullable Object value) {
            count.add(1);
        }

        @Override
        public void remove(@Nullable Object value) {
            count.add(-1);
        }

        @Override
        public void reset() {
            count.set(0);
        }

        @Override
        public Object result() {
            return count.get();
        }
    }

    /** Skips nulls and counts the rest. */
    private abstract static class OfNumbers implements Aggregator {
        private final LongState count;

        OfNumbers(Scope scope) {
            this.count = scope.number();
        }

        /** The sign is 1 for a number that comes, and -1 for one that leaves. */
        abstract void include(Number number, int sign);

        abstract void clear();

        abstract Object result(long numbers);

        @Override
        public final void add(@Nullable Object value) {
            if (value instanceof Number number) {
                count.add(1);
                include(number, 1);
            }
        }

        @Override
        public final void remove(@Nullable Object value) {
            if (value instanceof Number number) {
                count.add(-1);
                include(number, -1);
            }
        }

        @Override
        public final void reset() {
            count.set(0);
            clear();
        }

        @Override
        public final @Nullable Object result() {
            return count.get() == 0 ? null : result(count.get());
        }
    }

    static final class Whole extends OfNumbers {
        private final LongState sum;

        Whole(Scope scope) {
            super(scope);
            this.sum = scope.number();
        }

        @Override
        void include(Number number, int sign) {
            sum.add(sign * number.longValue());
        }

        @Override
        void clear() {
            sum.set(0);
        }

        @Override
        Object result(long numbers) {
            return sum.get();
        }
    }

    static final class Real extends OfNumbers {
        private final ExactSum sum;
        private final boolean mean;

        Real(Scope scope, boolean mean) {
            super(scope);
            this.sum = new ExactSum(scope);
            this.mean = mean;
        }

        @Override
        void include(Number number, int sign) {
            sum.add(number.doubleValue(), sign);
        }

        @Override
        void clear() {
            sum.clear();
        }

        @Override
        Object result(long numbers) {
            return mean ? sum.value() / numbers : sum.value();
        }
    }

    static final class Deviation extends OfNumbers {
        private final LongState notFinite;
        private final ValueState<BigDecimal> sum;
        private final ValueState<BigDecimal> squares;

        Deviation(Scope scope) {
            super(scope);
            this.notFinite = scope.number();
            this.sum = scope.value();
            this.squares = scope.value();
        }

        @Override
        void include(Number number, int sign) {
            if (!Double.isFinite(number.doubleValue())) {
                notFinite.add(sign);
                return;
            }
            BigDecimal value = new BigDecimal(Values.text(number));
            BigDecimal signed = sign < 0 ? value.negate() : value;
            sum.set(total(sum).add(signed));
            squares.set(total(squares).add(signed.multiply(value)));
        }

        @Override
        void clear() {
            notFinite.set(0);
            sum.set(null);
            squares.set(null);
        }

        @Override
        Object result(long numbers) {
            BigDecimal spread = total(squares)
                    .multiply(BigDecimal.valueOf(numbers))
                    .subtract(total(sum).pow(2));
            return notFinite.get() != 0 || spread.signum() < 0
                    ? Double.NaN
                    : spread.sqrt(MathContext.DECIMAL128).doubleValue() / numbers;
        }

        private static BigDecimal total(ValueState<BigDecimal> state) {
            return requireNonNullElse(state.get(), BigDecimal.ZERO);
        }
    }
}
