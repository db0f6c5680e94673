package dev.weir.runtime.stream;

import static java.util.Objects.requireNonNull;

import dev.weir.store.Series;
import dev.weir.store.stream.StreamEntries;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/** The messages that one epoch publishes. */
public final class Publications {
    private final Map<String, Queue<StreamMessage>> byStream = new HashMap<>();
    private Set<String> written = Set.of();

    public void add(String stream, StreamMessage message) {
        byStream.computeIfAbsent(stream, unused -> new ArrayDeque<>()).add(message);
    }

    /** Appends them, whatever the backlog. A stream that does not exist has no subscriber, and gets none. */
    public Uni<Void> write(SqlClient transaction) {
        if (byStream.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        return StreamEntries.lock(transaction, byStream.keySet())
                .invoke(streams -> written = streams.keySet())
                .chain(streams -> Series.inTurn(
                        streams.entrySet(),
                        stream -> Series.inTurn(
                                entries(requireNonNull(byStream.get(stream.getKey()))),
                                messages -> StreamMessage.append(transaction, stream.getValue(), messages))));
    }

    private static List<List<StreamMessage>> entries(Queue<StreamMessage> messages) {
        List<List<StreamMessage>> entries = new ArrayList<>();
        while (!messages.isEmpty()) {
            entries.add(StreamMessage.takeEntry(messages, message -> message));
        }
        return entries;
    }

    /** The streams that have got any. */
    Set<String> written() {
        return written;
    }
}
