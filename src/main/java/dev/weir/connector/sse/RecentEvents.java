package dev.weir.connector.sse;

import io.vertx.core.buffer.Buffer;
import java.util.ArrayDeque;
import java.util.Deque;

/** The last events that a sink has sent, for subscribers that come back. They are in memory only. */
final class RecentEvents {
    private static final int MOST_BYTES = 1 << 20;

    record Sent(String id, Buffer text) {}

    private final Deque<Sent> events = new ArrayDeque<>();
    private long bytes;

    void add(Sent event) {
        events.add(event);
        bytes += event.text().length();
        while (bytes > MOST_BYTES) {
            bytes -= events.remove().text().length();
        }
    }

    /** Takes back the newest, which reached nobody and will come again. */
    void retract(Sent event) {
        if (events.removeLastOccurrence(event)) {
            bytes -= event.text().length();
        }
    }

    /** Those after the one with this id. An id that is not here is older than all that are. */
    Buffer after(String id) {
        Buffer missed = Buffer.buffer();
        for (Sent event : events) {
            missed = event.id().equals(id) ? Buffer.buffer() : missed.appendBuffer(event.text());
        }
        return missed;
    }
}
