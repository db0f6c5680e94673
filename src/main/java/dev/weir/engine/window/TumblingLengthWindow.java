package dev.weir.engine.window;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Site;
import dev.weir.engine.state.Scope;
import java.util.function.Function;

/** Batches of so many events. */
final class TumblingLengthWindow extends TumblingWindow {
    private final int length;

    TumblingLengthWindow(Site site, Function<Scope, Batch> batch, int length, boolean streaming) {
        super(site, batch, streaming);
        this.length = length;
    }

    @Override
    public void current(Event event) {
        if (isStreaming() && collected() >= length) {
            close();
        }
        collect(event);
        if (!isStreaming() && collected() >= length) {
            close();
        }
        if (length == 0) {
            close();
        }
        // Two batches that close on one arrival must not be aggregated as one.
        next.flush();
    }
}
