package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Operator;
import dev.weir.engine.expression.Finder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A stream while it runs. Each reader gets a whole batch before the next reader gets any of it. */
public final class Channel {
    private final List<Operator> readers = new ArrayList<>();
    private final List<Finder> lookups = new ArrayList<>();

    public void addReader(Operator reader) {
        readers.add(reader);
    }

    public void addListener(Consumer<Event> listener) {
        addReader(new Emitter(batch -> batch.forEach(listener)));
    }

    void addLookup(Finder finder) {
        lookups.add(finder);
    }

    /** Tells the tables what they will be asked if this event is sent. */
    public void foresee(Event event) {
        for (Finder finder : lookups) {
            finder.expect(event);
        }
    }

    public void send(Event event) {
        for (Operator reader : readers) {
            reader.current(event);
            reader.flush();
        }
    }

    void send(List<Event> batch) {
        for (Operator reader : readers) {
            for (Event event : batch) {
                reader.current(event);
            }
            reader.flush();
        }
    }
}
