package dev.weir.runtime.stream;

import dev.weir.runtime.loop.Errand;
import dev.weir.runtime.loop.OverloadException;
import dev.weir.store.stream.Streams;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;

/**
 * This instance's end of a stream. Whatever is published while one commit is under way goes into the next, in order.
 * It is safe for many threads.
 */
public final class StreamWriter {
    private static final Duration COMMIT_PATIENCE = Duration.ofSeconds(10);

    private record Waiting(StreamMessage message, CompletableFuture<Optional<Long>> number) {}

    private final Pool pool;
    private final Switchboard switchboard;
    private final String stream;
    private final Queue<Waiting> waiting = new ConcurrentLinkedQueue<>();
    private final Errand committer = new Errand(this::commitSome);

    public StreamWriter(Pool pool, Switchboard switchboard, String stream) {
        this.pool = pool;
        this.switchboard = switchboard;
        this.stream = stream;
    }

    /**
     * Gives the message's number once it is committed, or nothing if there is no such stream. It may fail with {@link
     * OverloadException}.
     */
    public Uni<Optional<Long>> publish(StreamMessage message) {
        return Uni.createFrom().completionStage(() -> {
            Waiting one = new Waiting(message, new CompletableFuture<>());
            waiting.add(one);
            committer.request();
            return one.number();
        });
    }

    private Uni<?> commitSome() {
        List<Waiting> group = StreamMessage.takeEntry(waiting, Waiting::message);
        if (group.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        if (!waiting.isEmpty()) {
            committer.request();
        }
        return commit(group.stream().map(Waiting::message).toList())
                .ifNoItem()
                .after(COMMIT_PATIENCE)
                .fail()
                .invoke(last -> IntStream.range(0, group.size())
                        .forEach(
                                i -> group.get(i).number().complete(last.map(number -> number - group.size() + 1 + i))))
                .onFailure()
                .invoke(failure -> group.forEach(one -> one.number().completeExceptionally(failure)));
    }

    private Uni<Optional<Long>> commit(List<StreamMessage> messages) {
        return Streams.room(pool, List.of(stream), switchboard.limit()).chain(found -> {
            if (found.isEmpty()) {
                return Uni.createFrom().item(Optional.empty());
            }
            Streams.Room room = found.get(0);
            room.obstacle().ifPresent(obstacle -> {
                throw new OverloadException(obstacle);
            });
            return StreamMessage.append(pool, room.id(), messages).invoke(() -> switchboard.announce(stream));
        });
    }
}
