package dev.weir.runtime.source;

import static java.util.Objects.requireNonNull;

import dev.weir.connector.source.GroupSource;
import dev.weir.connector.source.GroupSource.Portion;
import dev.weir.connector.source.Source;
import dev.weir.runtime.inbox.Inbox;
import dev.weir.store.StoreException;
import dev.weir.store.catalog.StoredWorker;
import dev.weir.store.worker.Bookmarks;
import dev.weir.store.worker.Troubles;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The connection of a split worker's source, as one member of its group. Each portion goes to the inbox of its partition. */
final class MemberConnection implements SourceConnection, GroupSource.Member {
    private final Origin origin;
    private final Seat seat;
    private volatile List<Reception> receptions = List.of();
    private volatile CompletableFuture<Void> cleared = CompletableFuture.completedFuture(null);

    private volatile boolean closed;

    MemberConnection(Origin origin, Seat seat) {
        this.origin = origin;
        this.seat = seat;
    }

    @Override
    public Uni<Void> listen() {
        return ((GroupSource) origin.feed().source()).join(origin.vertx(), this);
    }

    @Override
    public Uni<List<Source.Receiver>> take(List<Portion> portions) {
        if (closed) {
            return Uni.createFrom().failure(new StoreException("the connection has ended"));
        }
        return closeReceptions()
                .chain(() -> each(
                        portions, portion -> seat.partitions(portion.of()).map(ids -> ids.get(portion.partition()))))
                .chain(ids -> seat.read(origin.feed(), Set.copyOf(ids))
                        .chain(inboxes -> each(
                                IntStream.range(0, ids.size()).boxed().toList(),
                                i -> open(portions.get(i), ids.get(i), requireNonNull(inboxes.get(ids.get(i)))))))
                .invoke(opened -> receptions = opened)
                .map(List::copyOf);
    }

    private Uni<Reception> open(Portion portion, long partition, Inbox inbox) {
        StoredWorker worker = seat.worker();
        return Bookmarks.openPortion(
                        origin.pool(),
                        worker.id(),
                        worker.revision(),
                        origin.feed().name(),
                        portion.name())
                .map(place -> new Reception(origin, place, partition, inbox, this::clear));
    }

    @Override
    public void connected() {
        cleared = Reception.patiently(this::clear, () -> closed)
                .onFailure()
                .recoverWithNull()
                .subscribeAsCompletionStage();
    }

    Uni<Void> clear() {
        return Troubles.clearOfMember(origin.pool(), seat.worker().id(), origin.label(), seat.instance());
    }

    @Override
    public Uni<Void> report(String cause) {
        StoredWorker worker = seat.worker();
        return Uni.createFrom()
                .completionStage(cleared.copy())
                .chain(() -> Troubles.setOfMember(
                        origin.pool(), worker.id(), worker.revision(), origin.label(), seat.instance(), cause));
    }

    @Override
    public Uni<Void> close() {
        closed = true;
        return seat.read(origin.feed(), Set.of()).chain(this::closeReceptions);
    }

    private Uni<Void> closeReceptions() {
        return each(receptions.stream().map(Reception::close).toList(), closed -> closed)
                .replaceWithVoid();
    }

    private static <T, R> Uni<List<R>> each(List<T> items, Function<T, Uni<R>> step) {
        return Multi.createFrom()
                .iterable(items)
                .onItem()
                .transformToUniAndConcatenate(step::apply)
                .collect()
                .asList();
    }
}
