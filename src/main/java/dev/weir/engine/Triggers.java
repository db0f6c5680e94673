package dev.weir.engine;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.EventException;
import dev.weir.engine.query.Channel;
import dev.weir.engine.state.Clock;
import dev.weir.engine.state.Schedule;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.Ticker;
import dev.weir.engine.state.Timer;
import dev.weir.engine.state.ValueState;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.TriggerPlan;
import java.util.Objects;

/** Makes the events of a worker's triggers. */
final class Triggers {
    private Triggers() {}

    /** A trigger at the start fires once for each activation, however often the worker is loaded. */
    static void connect(TriggerPlan trigger, Scope scope, Channel channel, long activation) {
        Clock clock = scope.clock();
        Runnable fire = () -> channel.send(new Event(clock.now(), new Object[] {clock.now()}));
        if (trigger.interval().isPresent()) {
            Ticker.declare(scope, Schedule.every(trigger.interval().getAsLong()), fire);
        } else if (trigger.cron().isPresent()) {
            Ticker.declare(scope, cron(trigger.cron().get()), fire);
        } else {
            ValueState<Long> firedFor = scope.value();
            Timer start = scope.timer(fire);
            scope.onStart(() -> {
                if (!Objects.equals(firedFor.get(), activation)) {
                    firedFor.set(activation);
                    start.set(clock.now());
                }
            });
        }
    }

    private static Schedule cron(Option expression) {
        try {
            return Schedule.cron(expression.value());
        } catch (IllegalArgumentException malformed) {
            throw expression.span().error(EventException.describe(malformed));
        }
    }
}
