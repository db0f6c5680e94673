package dev.weir.function.core;

import dev.weir.engine.event.Values;
import dev.weir.engine.library.Aggregator;
import dev.weir.engine.library.Tally;
import dev.weir.engine.state.QueueState;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.ValueState;
import dev.weir.streamql.plan.Input;
import java.util.Comparator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The least or the greatest value, kept in the cheapest way that the window allows. */
final class Extremes {
    static final Comparator<Object> SMALLEST_FIRST = Values::compare;
    static final Comparator<Object> LARGEST_FIRST = SMALLEST_FIRST.reversed();

    private Extremes() {}

    static Function<Scope, Aggregator> of(Comparator<Object> order, Input.Expiry expiry) {
        return switch (expiry) {
            case NEVER -> scope -> new Running(scope, order, true);
            case IN_ORDER -> scope -> new Sliding(scope, order);
            case ANY_ORDER ->
                scope -> new Tally(
                        scope,
                        Comparator.nullsLast(order),
                        tally -> tally.values().isEmpty()
                                ? null
                                : tally.values().iterator().next());
        };
    }

    static Function<Scope, Aggregator> forever(Comparator<Object> order) {
        return scope -> new Running(scope, order, false);
    }

    /** The best so far. */
    private static final class Running implements Aggregator {
        private final Comparator<Object> order;
        private final boolean resets;
        private final ValueState<Object> best;

        Running(Scope scope, Comparator<Object> order, boolean resets) {
            this.order = order;
            this.resets = resets;
            this.best = scope.value();
        }

        @Override
        public void add(@Nullable Object value) {
            Object current = best.get();
            if (value != null && (current == null || order.compare(value, current) < 0)) {
                best.set(value);
            }
        }

        @Override
        public void remove(@Nullable Object value) {}

        @Override
        public void reset() {
            if (resets) {
                best.set(null);
            }
        }

        @Override
        public @Nullable Object result() {
            return best.get();
        }
    }

    /** The values that could yet become the best: those that no later value beats. */
    private static final class Sliding implements Aggregator {
        private final Comparator<Object> order;
        private final QueueState<Object> contenders;

        Sliding(Scope scope, Comparator<Object> order) {
            this.order = order;
            this.contenders = scope.values();
        }

        @Override
        public void add(@Nullable Object value) {
            if (value == null) {
                return;
            }
            while (!contenders.isEmpty() && order.compare(value, contenders.last()) < 0) {
                contenders.removeLast();
            }
            contenders.add(value);
        }

        @Override
        public void remove(@Nullable Object value) {
            if (!contenders.isEmpty() && contenders.first().equals(value)) {
                contenders.removeFirst();
            }
        }

        @Override
        public void reset() {
            contenders.clear();
        }

        @Override
        public @Nullable Object result() {
            return contenders.isEmpty() ? null : contenders.first();
        }
    }
}
