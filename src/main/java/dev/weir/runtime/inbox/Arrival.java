package dev.weir.runtime.inbox;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.state.Decoder;
import dev.weir.engine.state.Encoder;
import dev.weir.format.MessageTooLargeException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The events of one message, encoded for an inbox. An entry of an inbox is the format's version and then
 * any number of these, each a count, a heading unless the count is negative to say "as before", and the
 * events. A count of 0 comes before the name of the one query that the next is for. An entry with none is a tick: it only moves the clock.
 */
public final class Arrival {
    private static final int VERSION = 1;
    private static final int MOST_BYTES = 32 * 1024 * 1024;

    public interface Reader {
        /** What takes the events that come next. The query is empty if they go to all readers of their stream. */
        Consumer<Object[]> open(Heading heading, Optional<String> query);
    }

    private final Heading heading;
    private final int count;
    private final byte[] events;
    private final Optional<String> query;

    /** Throws {@link MessageTooLargeException} if the mappings have blown the message up beyond reason. */
    public Arrival(Heading heading, List<@Nullable Object[]> values) {
        Encoder encoder = new Encoder();
        for (Object[] event : values) {
            checkSize(encoder.values(event).size());
        }
        this.heading = heading;
        this.count = values.size();
        this.events = encoder.toBytes();
        this.query = Optional.empty();
    }

    private Arrival(Arrival other, String query) {
        this.heading = other.heading;
        this.count = other.count;
        this.events = other.events;
        this.query = Optional.of(query);
    }

    public Arrival onlyFor(String name) {
        return new Arrival(this, name);
    }

    /** Throws {@link MessageTooLargeException} if the parts of one message are too much together. */
    static void checkSize(long bytes) {
        if (bytes > MOST_BYTES) {
            throw new MessageTooLargeException("the events of one message may take at most 32 MB");
        }
    }

    public int count() {
        return count;
    }

    public int size() {
        return events.length;
    }

    public static byte[] entry(List<Arrival> arrivals) {
        Encoder entry = new Encoder().number(VERSION);
        Heading last = null;
        for (Arrival arrival : arrivals) {
            if (arrival.count > 0) {
                arrival.query.ifPresent(name -> entry.number(0).value(name));
                (arrival.heading.equals(last)
                                ? entry.number(-arrival.count)
                                : arrival.heading.write(entry.number(arrival.count)))
                        .raw(arrival.events);
                last = arrival.heading;
            }
        }
        return entry.toBytes();
    }

    public static void readEntry(byte[] entry, Reader reader) {
        Decoder decoder = new Decoder(entry);
        decoder.expectVersion(VERSION, "the worker's inbox");
        Heading heading = null;
        Consumer<Object[]> forAll = null;
        while (decoder.hasMore()) {
            int count = decoder.count();
            Optional<String> query = count == 0 ? Optional.of(decoder.text()) : Optional.empty();
            count = query.isPresent() ? decoder.count() : count;
            if (count > 0) {
                heading = Heading.read(decoder);
                forAll = reader.open(heading, Optional.empty());
            }
            Consumer<Object[]> taker =
                    query.isPresent() ? reader.open(requireNonNull(heading), query) : requireNonNull(forAll);
            for (int left = Math.abs(count); left > 0; left--) {
                taker.accept(decoder.values());
            }
        }
    }
}
