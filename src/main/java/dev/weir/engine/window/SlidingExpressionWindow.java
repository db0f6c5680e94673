package dev.weir.engine.window;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.engine.library.WindowCondition;
import dev.weir.engine.state.QueueState;
import java.util.function.Consumer;

/** The latest events that together meet a condition. One that breaks it even alone expires as soon as it has come. */
final class SlidingExpressionWindow extends Window {
    private final Holdings holdings;
    private final Evaluator[] inputs;
    private final QueueState<Event> events;
    private final QueueState<Event> heldInputs;

    SlidingExpressionWindow(Site site, WindowCondition condition) {
        super(site);
        this.holdings = new Holdings(site.scope(), condition);
        this.inputs = holdings.inputs();
        this.events = site.scope().events();
        this.heldInputs = site.scope().events();
    }

    @Override
    public void current(Event event) {
        Object[] values = read(event, inputs);
        if (values == null) {
            return;
        }
        events.add(event);
        heldInputs.add(new Event(0, values));
        holdings.add(values);
        while (!events.isEmpty() && !holdings.allow(events.first(), event, this::fail)) {
            holdings.remove(heldInputs.removeFirst().values());
            Event oldest = events.removeFirst();
            if (events.isEmpty()) {
                admit(event);
            }
            expire(oldest);
        }
        if (!events.isEmpty()) {
            admit(event);
        }
    }

    @Override
    public void contents(Consumer<Event> visitor) {
        events.forEach(visitor);
    }
}
