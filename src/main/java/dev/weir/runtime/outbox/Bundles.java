package dev.weir.runtime.outbox;

import dev.weir.connector.sink.Bundler;
import dev.weir.connector.sink.Sink;
import dev.weir.runtime.inbox.StoredEvent;
import dev.weir.store.worker.Outbox;
import dev.weir.store.worker.Outbox.Parcel;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * The parcels that a {@link Bundler} gets in one flush. They are marked as tried before they go, and while any that is
 * marked remains, no other joins them.
 */
final class Bundles {
    private static final int MOST_AT_ONCE = 16;

    private final Bundler bundler;
    private final List<Parcel> parcels;

    /** @param oldest the head of the outbox, which is not empty */
    Bundles(Bundler bundler, List<Parcel> oldest) {
        this.bundler = bundler;
        this.parcels = oldest.get(0).attempts() > 0
                ? oldest.stream().takeWhile(parcel -> parcel.attempts() > 0).toList()
                : oldest.stream()
                        .limit((long) bundler.size() * Math.min(MOST_AT_ONCE, Sink.MOST_PARALLELISM / bundler.size()))
                        .toList();
    }

    /** How long to wait for more, unless these are due. An event whose time is far from now is due, past or future. */
    Optional<Duration> rest(Instant now) {
        Parcel first = parcels.get(0);
        if (first.attempts() > 0
                || parcels.size() >= bundler.size()
                || parcels.stream().mapToLong(parcel -> parcel.event().length).sum() >= Outbox.MOST_BYTES) {
            return Optional.empty();
        }
        Duration age = Duration.ofMillis(
                now.toEpochMilli() - StoredEvent.decode(first.event()).event().time());
        return Optional.of(bundler.patience().minus(age))
                .filter(unused -> age.abs().compareTo(bundler.patience()) < 0);
    }

    List<Long> untried() {
        return parcels.stream()
                .filter(parcel -> parcel.attempts() == 0)
                .map(Parcel::id)
                .toList();
    }

    /** @param publish hands one parcel to the bundler, and never fails */
    <T> Uni<List<T>> send(Function<Parcel, Uni<T>> publish) {
        CompletableFuture<List<T>> outcomes = Uni.join()
                .all(parcels.stream().map(publish).toList())
                .andFailFast()
                .subscribeAsCompletionStage();
        bundler.flush();
        return Uni.createFrom().completionStage(outcomes);
    }
}
