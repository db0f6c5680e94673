package dev.weir.engine.window;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Site;
import dev.weir.engine.state.Periods;
import java.util.OptionalLong;

/** Batches of so much time. It keeps no timer while it has nothing to close. */
final class TumblingTimeWindow extends TumblingWindow {
    private final Periods periods;

    TumblingTimeWindow(Site site, long duration, OptionalLong start, boolean streaming) {
        super(site, streaming);
        this.periods = new Periods(site.scope(), duration, start, this::endPeriod);
    }

    @Override
    public void current(Event event) {
        periods.awaitEnd();
        collect(event);
    }

    private void endPeriod() {
        close();
        if (!isIdle()) {
            periods.awaitEnd();
        }
        next.flush();
    }
}
