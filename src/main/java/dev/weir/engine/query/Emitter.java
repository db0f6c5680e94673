package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Operator;
import java.util.ArrayList;
import java.util.List;

/** The end of a query. It hands over each batch of rows, current and expired alike, once the batch is whole. */
final class Emitter implements Operator {
    interface Target {
        /** It may read the list only until it returns. */
        void send(List<Event> batch);

        /** A batch of one. */
        default void send(Event event) {
            send(List.of(event));
        }
    }

    private final Target target;
    private final List<Event> batch = new ArrayList<>();

    Emitter(Target target) {
        this.target = target;
    }

    @Override
    public void current(Event event) {
        batch.add(event);
    }

    @Override
    public void expired(Event event) {
        batch.add(event);
    }

    @Override
    public void endWith(Event event) {
        if (batch.isEmpty()) {
            target.send(event);
        } else {
            batch.add(event);
            flush();
        }
    }

    @Override
    public void reset() {}

    @Override
    public void flush() {
        if (!batch.isEmpty()) {
            target.send(batch);
            batch.clear();
        }
    }
}
