package dev.weir.engine.query;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Operator;
import dev.weir.engine.library.Window;
import dev.weir.streamql.syntax.EventKinds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A stream or a named window while it runs. Each reader gets a whole batch before the next reader gets any of it. */
public final class Channel implements Emitter.Target {
    private Operator[] readers = {};
    private final List<Consumer<Event>> foreseers = new ArrayList<>();
    private @Nullable Window window;

    void addReader(Operator reader) {
        readers = Arrays.copyOf(readers, readers.length + 1);
        readers[readers.length - 1] = reader;
    }

    public void addListener(Consumer<Event> listener) {
        addReader(Operator.taking(listener));
    }

    void addForeseer(Consumer<Event> foreseer) {
        foreseers.add(foreseer);
    }

    /** Makes it a named window: what is sent goes into the window, and the readers get what comes out. */
    void putBehind(Function<Operator, Window> builder, EventKinds kinds) {
        window = builder.apply(new Recording(batch -> {
            for (Operator reader : readers) {
                batch.play(reader, kinds);
            }
        }));
    }

    Window window() {
        return requireNonNull(window);
    }

    /** Tells the tables and partitions what they will be asked if an event with these values is sent. */
    public void foresee(@Nullable Object[] values) {
        if (!foreseers.isEmpty()) {
            Event event = new Event(0, values);
            foreseers.forEach(foreseer -> foreseer.accept(event));
        }
    }

    @Override
    public void send(Event event) {
        if (window != null) {
            window.endWith(event);
            return;
        }
        for (Operator reader : readers) {
            reader.endWith(event);
        }
    }

    @Override
    public void send(List<Event> batch) {
        if (window != null) {
            window.accept(batch);
            return;
        }
        for (Operator reader : readers) {
            reader.accept(batch);
        }
    }
}
