package dev.weir.engine.window;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.QueueState;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.ValueState;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The events that wait in a tumbling window: all of them, or one for each key. */
interface Batch {
    int size();

    /** Gives the event that this one replaces, if any. It throws before it changes anything. */
    @Nullable
    Event add(Event event);

    void forEach(Consumer<Event> visitor);

    void clear();

    static Batch ofAll(Scope scope) {
        QueueState<Event> events = scope.events();
        return new Batch() {
            @Override
            public int size() {
                return events.size();
            }

            @Override
            public @Nullable Event add(Event event) {
                events.add(event);
                return null;
            }

            @Override
            public void forEach(Consumer<Event> visitor) {
                events.forEach(visitor);
            }

            @Override
            public void clear() {
                events.clear();
            }
        };
    }

    /** Keeps the first or the last event of each key, in the order in which the keys first came. */
    static Function<Scope, Batch> ofUnique(Evaluator key, boolean keepsFirst) {
        return scope -> {
            MapState<ValueState<Event>> events = scope.map(Scope::event);
            return new Batch() {
                @Override
                public int size() {
                    return events.size();
                }

                @Override
                public @Nullable Event add(Event event) {
                    ValueState<Event> kept = events.obtain(key.evaluate(event));
                    Event earlier = kept.get();
                    if (earlier != null && keepsFirst) {
                        return null;
                    }
                    kept.set(event);
                    return earlier;
                }

                @Override
                public void forEach(Consumer<Event> visitor) {
                    events.forEach((unused, event) -> visitor.accept(requireNonNull(event.get())));
                }

                @Override
                public void clear() {
                    events.clear();
                }
            };
        };
    }
}
