package dev.weir.engine.window;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Site;

/** Each batch that arrives, cut into parts of at most so many events. */
final class ArrivalWindow extends TumblingWindow {
    private final int mostEvents;

    ArrivalWindow(Site site, int mostEvents) {
        super(site, Batch::ofAll, false);
        this.mostEvents = mostEvents;
    }

    @Override
    public void current(Event event) {
        collect(event);
        if (collected() == mostEvents) {
            flush();
        }
    }

    @Override
    public void flush() {
        if (collected() > 0) {
            close();
        }
        next.flush();
    }
}
