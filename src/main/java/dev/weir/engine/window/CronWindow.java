package dev.weir.engine.window;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Site;
import dev.weir.engine.state.Schedule;
import dev.weir.engine.state.Timer;

/** Batches that close on a schedule. */
final class CronWindow extends TumblingWindow {
    private final Schedule schedule;
    private final Timer closing;

    CronWindow(Site site, Schedule schedule) {
        super(site, Batch::ofAll, false);
        this.schedule = schedule;
        this.closing = site.scope().timer(this::endPeriod);
    }

    @Override
    public void current(Event event) {
        collect(event);
        awaitEnd();
    }

    private void awaitEnd() {
        if (!closing.isSet() && !isIdle()) {
            closing.set(schedule.after(clock.now(), clock.now()));
        }
    }

    private void endPeriod() {
        close();
        awaitEnd();
        next.flush();
    }
}
