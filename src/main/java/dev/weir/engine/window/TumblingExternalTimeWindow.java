package dev.weir.engine.window;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.engine.state.LongState;
import dev.weir.engine.state.Periods;
import dev.weir.engine.state.Schedule;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.ValueState;
import java.util.OptionalLong;
import java.util.function.Function;

/**
 * Batches of so much time, by the events' own timestamps. An event past a batch's end closes it; a late one
 * joins the open batch. With a time-out, a batch is also passed on as it is so far, and again if it grows.
 */
final class TumblingExternalTimeWindow extends TumblingWindow {
    /**
     * What all instances share.
     *
     * @param start read from the first event
     * @param stampedSlot where to replace each event's timestamp with the end of its batch, or -1
     */
    record Setting(Evaluator timestamp, long duration, Evaluator start, OptionalLong timeout, int stampedSlot) {}

    private final Setting setting;
    private final ValueState<Long> end;
    private final LongState unseen;
    private final Periods timeouts;

    TumblingExternalTimeWindow(Site site, Function<Scope, Batch> batch, Setting setting) {
        super(site, batch, false);
        this.setting = setting;
        this.end = site.scope().value();
        this.unseen = site.scope().number();
        this.timeouts = new Periods(site.scope(), setting.timeout().orElse(1), OptionalLong.empty(), this::showUnseen);
    }

    @Override
    public void current(Event event) {
        Long open = end.get();
        Object[] times = read(event, setting.timestamp(), open == null ? setting.start() : setting.timestamp());
        if (times == null) {
            return;
        }
        long time = (Long) times[0];
        if (open == null || time >= open) {
            showUnseen();
            discard();
            open = Schedule.every(setting.duration()).after(open == null ? (Long) times[1] : open, time);
            end.set(open);
            timeouts.restart();
        }
        collect(stamped(event, open), open - setting.duration(), open);
        unseen.add(1);
        if (setting.timeout().isPresent()) {
            timeouts.awaitEnd();
        }
    }

    private Event stamped(Event event, long batchEnd) {
        if (setting.stampedSlot() < 0) {
            return event;
        }
        Event copy = event.resized(event.values().length);
        copy.values()[setting.stampedSlot()] = batchEnd;
        return copy;
    }

    private void showUnseen() {
        if (unseen.get() > 0) {
            unseen.set(0);
            show();
            next.flush();
        }
    }
}
