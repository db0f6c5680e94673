package dev.weir.engine.window;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.WindowCondition;
import dev.weir.engine.state.ValueState;
import org.jspecify.annotations.Nullable;

/** Batches that last while a condition holds. The event that breaks it ends the batch, or else starts the next. */
final class TumblingExpressionWindow extends TumblingWindow {
    private final boolean includesBreaker;
    private final Holdings holdings;
    private final Evaluator[] inputs;
    private final ValueState<Event> first;

    TumblingExpressionWindow(Site site, WindowCondition condition, boolean includesBreaker, boolean streaming) {
        super(site, Batch::ofAll, streaming);
        this.includesBreaker = includesBreaker;
        this.holdings = new Holdings(site.scope(), condition);
        this.inputs = holdings.inputs();
        this.first = site.scope().event();
    }

    @Override
    public void current(Event event) {
        Object[] values = read(event, inputs);
        if (values == null) {
            return;
        }
        if (first.get() == null) {
            first.set(event);
        }
        holdings.add(values);
        if (holdings.allow(requireNonNull(first.get()), event, this::fail)) {
            collect(event);
        } else if (includesBreaker) {
            collect(event);
            endBatch(null);
        } else {
            endBatch(event);
            holdings.add(values);
            collect(event);
        }
        next.flush();
    }

    private void endBatch(@Nullable Event nextFirst) {
        close();
        holdings.reset();
        first.set(nextFirst);
    }
}
