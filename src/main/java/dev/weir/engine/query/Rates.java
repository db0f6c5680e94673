package dev.weir.engine.query;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Operator;
import dev.weir.engine.event.Relay;
import dev.weir.engine.state.Clock;
import dev.weir.engine.state.LongState;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.Periods;
import dev.weir.engine.state.QueueState;
import dev.weir.engine.state.Schedule;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.Ticker;
import dev.weir.engine.state.Timer;
import dev.weir.engine.state.ValueState;
import dev.weir.streamql.syntax.QuerySyntax;
import dev.weir.streamql.syntax.QuerySyntax.Rate;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The output rates. Each gets rows with their group's key after their columns, and passes on the columns. */
final class Rates {
    private Rates() {}

    static Operator limiter(Rate rate, int columns, Scope scope, Operator next) {
        return switch (rate.mode()) {
            case ALL -> new All(rate, columns, scope, next);
            case FIRST -> new First(rate, columns, scope, next);
            case LAST, SNAPSHOT -> new Last(rate, columns, scope, next);
        };
    }

    private abstract static class Limiter extends Relay {
        final Rate rate;
        final int columns;

        Limiter(Rate rate, int columns, Operator next) {
            super(next);
            this.rate = rate;
            this.columns = columns;
        }

        @Override
        public final void expired(Event event) {
            current(event);
        }

        final void pass(Event row) {
            next.current(row.resized(columns));
        }
    }

    /** Holds rows until so many have come, or until the end of a period. Periods count from the worker's start. */
    private abstract static class Holding extends Limiter {
        private final LongState count;
        private final @Nullable Periods periods;

        Holding(Rate rate, int columns, Scope scope, Operator next) {
            super(rate, columns, next);
            this.count = scope.number();
            Runnable atEnd = () -> {
                release();
                flush();
            };
            if (rate.mode() == QuerySyntax.RateMode.SNAPSHOT) {
                Ticker.declare(scope, Schedule.every(rate.every()), atEnd);
            }
            this.periods = rate.byTime() && rate.mode() != QuerySyntax.RateMode.SNAPSHOT
                    ? new Periods(scope, rate.every(), OptionalLong.empty(), atEnd)
                    : null;
            if (periods != null) {
                scope.onStart(periods::begin);
            }
        }

        abstract void hold(Event row);

        abstract void release();

        @Override
        public final void current(Event row) {
            hold(row);
            if (periods != null) {
                periods.awaitEnd();
            } else if (!rate.byTime() && count.add(1) == rate.every()) {
                count.set(0);
                release();
            }
        }
    }

    private static final class All extends Holding {
        private final QueueState<Event> rows;

        All(Rate rate, int columns, Scope scope, Operator next) {
            super(rate, columns, scope, next);
            this.rows = scope.events();
        }

        @Override
        void hold(Event row) {
            rows.add(row);
        }

        @Override
        void release() {
            rows.forEach(this::pass);
            rows.clear();
        }
    }

    /** The last row of each group. As the snapshot of a query with no window, it keeps them. */
    private static final class Last extends Holding {
        private final MapState<ValueState<Event>> rows;

        Last(Rate rate, int columns, Scope scope, Operator next) {
            super(rate, columns, scope, next);
            this.rows = scope.map(Scope::event);
        }

        @Override
        void hold(Event row) {
            rows.obtain(row.get(columns)).set(row);
        }

        @Override
        void release() {
            rows.forEach((key, row) -> pass(requireNonNull(row.get())));
            if (rate.mode() != QuerySyntax.RateMode.SNAPSHOT) {
                rows.clear();
            }
        }
    }

    /** Passes a group's row, and then none of that group for so many rows or so much time. */
    private static final class First extends Limiter {
        private record Quiet(LongState rows, Timer end) {}

        private final Clock clock;
        private final MapState<Quiet> groups;

        First(Rate rate, int columns, Scope scope, Operator next) {
            super(rate, columns, next);
            this.clock = scope.clock();
            this.groups = scope.keyedMap((key, own) -> new Quiet(own.number(), own.timer(() -> end(key))));
        }

        private void end(@Nullable Object key) {
            groups.remove(key);
        }

        @Override
        public void current(Event row) {
            Quiet quiet = groups.obtain(row.get(columns));
            long rows = quiet.rows().add(1);
            if (rows == 1) {
                pass(row);
                quiet.end().set(rate.byTime() ? clock.now() + rate.every() : Clock.NEVER);
            }
            if (!rate.byTime() && rows == rate.every()) {
                end(row.get(columns));
            }
        }
    }
}
