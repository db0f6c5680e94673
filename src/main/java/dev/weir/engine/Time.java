package dev.weir.engine;

import dev.weir.engine.state.Clock;
import dev.weir.engine.state.LongState;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.ValueState;
import dev.weir.engine.state.WorkerState;
import dev.weir.streamql.plan.Playback;
import dev.weir.streamql.plan.Timestamps;
import org.jspecify.annotations.Nullable;

/** How the time outside a worker moves its clock: directly, or under playback through the events' own timestamps. */
interface Time {
    /** The time outside has come to this. */
    void pass(long outside);

    /** Moves the clock for an arriving event, and gives the event's time. It throws if the event has none that will do. */
    long arrive(@Nullable Object[] values, int timestampSlot);

    /** The time outside at which something is next due. */
    long nextDue();

    record Direct(WorkerState state, Runnable drain) implements Time {
        @Override
        public void pass(long outside) {
            state.advanceTo(outside, drain);
        }

        @Override
        public long arrive(@Nullable Object[] values, int timestampSlot) {
            return state.clock().now();
        }

        @Override
        public long nextDue() {
            return state.awaitsStart() ? 0 : state.clock().nextDue();
        }
    }

    /** The clock starts with the first event. */
    final class PlayedBack implements Time {
        private final Playback plan;
        private final WorkerState state;
        private final Runnable drain;

        /** The time outside from which idleness counts; null before the first event. */
        private final ValueState<Long> idleSince;

        private final LongState outside;

        PlayedBack(Playback plan, WorkerState state, Runnable drain) {
            this.plan = plan;
            this.state = state;
            this.drain = drain;
            Scope scope = state.scope("playback");
            this.idleSince = scope.value();
            this.outside = scope.number();
        }

        @Override
        public void pass(long time) {
            Long since = idleSince.get();
            outside.set(Math.max(time, outside.get()));
            if (since == null) {
                return;
            }
            long idles = plan.idle().isEmpty()
                    ? 0
                    : (outside.get() - since) / plan.idle().getAsLong();
            long now = state.clock().now();
            if (idles > 0) {
                idleSince.set(since + idles * plan.idle().getAsLong());
                now += Math.min(idles, (Timestamps.END - now) / plan.increment()) * plan.increment();
            }
            state.advanceTo(now, drain);
        }

        @Override
        public long arrive(@Nullable Object[] values, int timestampSlot) {
            long time = timestampSlot < 0 ? outside.get() : Timestamps.instant(values[timestampSlot]);
            idleSince.set(outside.get());
            state.advanceTo(time, drain);
            return time;
        }

        @Override
        public long nextDue() {
            Long since = idleSince.get();
            long due = state.clock().nextDue();
            if (since == null || plan.idle().isEmpty() || due > Timestamps.END) {
                return Clock.NEVER;
            }
            long idles = Math.max(1, -Math.floorDiv(state.clock().now() - due, plan.increment()));
            return since
                    + Math.min(idles, Timestamps.END / plan.idle().getAsLong())
                            * plan.idle().getAsLong();
        }
    }
}
