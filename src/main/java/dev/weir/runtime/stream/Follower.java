package dev.weir.runtime.stream;

import dev.weir.store.stream.StreamEntries;
import dev.weir.store.stream.Streams;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import java.time.Duration;

/** Serves a reader: it gets all that the stream stores from some place on, and holds nothing back from being trimmed. */
public final class Follower extends Delivering {
    private final long id;
    private long position;

    /** It starts after that message, or with the oldest that is stored. */
    public Follower(Pool pool, Switchboard switchboard, Streams.Stored stream, long after) {
        super(pool, switchboard, stream.name());
        this.id = stream.id();
        this.position = after;
    }

    @Override
    Uni<Duration> deliver() {
        return StreamMessage.read(pool, id, position, StreamEntries.BATCH.events())
                .chain(messages -> {
                    if (messages.isEmpty()) {
                        return Streams.find(pool, stream)
                                .invoke(found -> {
                                    if (found.filter(stored -> stored.id() == id)
                                            .isEmpty()) {
                                        dismiss("the stream was deleted");
                                    }
                                })
                                .replaceWith(POLL);
                    }
                    position = messages.get(messages.size() - 1).number();
                    return send(messages.stream()
                                    .map(message -> new Recipient.Delivery(message, 0))
                                    .toList())
                            .replaceWith(Duration.ZERO);
                });
    }

    @Override
    Uni<Void> leave() {
        return Uni.createFrom().voidItem();
    }
}
