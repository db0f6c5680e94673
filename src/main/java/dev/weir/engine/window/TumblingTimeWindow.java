package dev.weir.engine.window;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Site;
import dev.weir.engine.state.Periods;
import dev.weir.engine.state.Scope;
import java.util.OptionalLong;
import java.util.function.Function;

/** Batches of so much time, which close early if they reach so many events. It keeps no timer while it has nothing to close. */
final class TumblingTimeWindow extends TumblingWindow {
    record Setting(long duration, OptionalLong start, int mostEvents) {}

    private final Setting setting;
    private final Periods periods;

    TumblingTimeWindow(Site site, Function<Scope, Batch> batch, Setting setting, boolean streaming) {
        super(site, batch, streaming);
        this.setting = setting;
        this.periods = new Periods(site.scope(), setting.duration(), setting.start(), this::endPeriod);
    }

    @Override
    public void current(Event event) {
        long end = periods.awaitEnd();
        collect(event, end - setting.duration(), end);
        if (collected() >= setting.mostEvents()) {
            periods.restart();
            endPeriod();
        }
    }

    /** An event that only waits has started no batch. */
    @Override
    public void endWith(Event event) {
        current(event);
        if (isStreaming() || reportsReplaced()) {
            flush();
        }
    }

    private void endPeriod() {
        close();
        if (!isIdle()) {
            periods.awaitEnd();
        }
        next.flush();
    }
}
