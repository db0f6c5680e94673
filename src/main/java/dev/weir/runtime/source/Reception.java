package dev.weir.runtime.source;

import dev.weir.connector.log.LogSink;
import dev.weir.connector.source.Source;
import dev.weir.engine.event.EventException;
import dev.weir.runtime.definition.Feed;
import dev.weir.runtime.inbox.Arrival;
import dev.weir.runtime.inbox.Inbox;
import dev.weir.runtime.inbox.UnreadMessage;
import dev.weir.runtime.loop.OverloadException;
import dev.weir.runtime.loop.Threads;
import dev.weir.runtime.loop.Turns;
import dev.weir.runtime.metrics.WorkerMetrics;
import dev.weir.store.Sql;
import dev.weir.store.Transaction;
import dev.weir.store.worker.Bookmarks;
import dev.weir.store.worker.DeadLetters;
import dev.weir.store.worker.DeadLetters.DeadLetter;
import dev.weir.store.worker.DeadLetters.Stage;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Commits what one connection of a source brings: its events, its dead letters and its bookmarks, in one transaction. */
final class Reception implements Source.Receiver {
    private static final Logger LOG = Logger.getLogger(Reception.class);
    private static final Duration FIRST_PAUSE = Duration.ofMillis(50);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(1);

    private record Mapped(List<Arrival> arrivals, List<DeadLetter> letters) {}

    private final Origin origin;
    private final Bookmarks.Place place;
    private final long keeper;
    private final Inbox inbox;
    private final Supplier<Uni<Void>> clearTrouble;
    private final Turns inOrder = new Turns(1);
    private volatile boolean closed;

    // Whoever has the turn may use these.
    private long sequence;
    private long deadLetters;
    private @Nullable Throwable broken;

    /** @param keeper the worker or the partition that has the inbox, and keeps the dead letters */
    Reception(Origin origin, Bookmarks.Place place, long keeper, Inbox inbox, Supplier<Uni<Void>> clearTrouble) {
        this.origin = origin;
        this.place = place;
        this.keeper = keeper;
        this.inbox = inbox;
        this.clearTrouble = clearTrouble;
    }

    @Override
    public Map<String, String> bookmarks() {
        return place.marks();
    }

    @Override
    public void connected() {
        inOrder.take(() -> patiently(clearTrouble, () -> closed)).subscribe().with(unused -> {}, unwanted -> {});
    }

    /** It runs to its end even if the source stops waiting, so that no later commit can pass it. */
    @Override
    public Uni<Void> commit(List<Source.Received> messages, Map<String, String> bookmarks) {
        return Uni.createFrom()
                .completionStage(() -> inOrder.take(() -> Threads.run(true, () -> commitNext(messages, bookmarks))
                                .onFailure()
                                .invoke(failure -> broken = failure))
                        .subscribeAsCompletionStage()
                        .copy());
    }

    /** After a failure nothing more commits, since its bookmarks would pass over the messages that were lost. */
    private Uni<Void> commitNext(List<Source.Received> messages, Map<String, String> bookmarks) {
        if (broken != null) {
            return Uni.createFrom().failure(broken);
        }
        Mapped mapped = map(messages);
        long number = ++sequence;
        return patiently(() -> write(mapped, number, bookmarks), () -> closed).invoke(() -> report(mapped));
    }

    /** Tries nothing again from now on. What it gives completes when the commits under way have ended. */
    Uni<Void> close() {
        closed = true;
        return inOrder.take(() -> Uni.createFrom().voidItem());
    }

    /** Waits out a full inbox and a database outage, until it is time to give up. */
    static Uni<Void> patiently(Supplier<Uni<Void>> work, BooleanSupplier givesUp) {
        return Uni.createFrom()
                .deferred(work::get)
                .onFailure(failure ->
                        !givesUp.getAsBoolean() && (failure instanceof OverloadException || Sql.isOutage(failure)))
                .retry()
                .withBackOff(FIRST_PAUSE, LONGEST_PAUSE)
                .indefinitely();
    }

    private Mapped map(List<Source.Received> messages) {
        Feed feed = origin.feed();
        Mapped mapped = new Mapped(new ArrayList<>(), new ArrayList<>());
        for (Source.Received message : messages) {
            try {
                mapped.arrivals().add(feed.read(message));
            } catch (RuntimeException unfit) {
                // Whatever it is, it would come again with the message, and hold up all that follow.
                mapped.letters()
                        .add(new DeadLetter(
                                Stage.SOURCE,
                                feed.name(),
                                EventException.describe(unfit),
                                UnreadMessage.encode(feed.stream().name(), message, System.currentTimeMillis())));
            }
        }
        return mapped;
    }

    private Uni<Void> write(Mapped mapped, long number, Map<String, String> bookmarks) {
        return Transaction.run(
                origin.pool(),
                "",
                transaction -> transaction.use(client -> Bookmarks.move(client, place, number, bookmarks)
                        .chain(isNew -> isNew
                                ? DeadLetters.add(client, keeper, mapped.letters())
                                        .chain(() -> inbox.offerWithin(client, mapped.arrivals()))
                                : Uni.createFrom().voidItem())));
    }

    /** The log gets a line each time the number of dead letters has doubled. */
    private void report(Mapped mapped) {
        if (!mapped.arrivals().isEmpty()) {
            inbox.reader().wake();
        }
        WorkerMetrics metrics = origin.metrics();
        metrics.eventsIn.increment(
                mapped.arrivals().stream().mapToInt(Arrival::count).sum());
        int failed = mapped.letters().size();
        metrics.refusals.increment(failed);
        metrics.deadLetters.increment(failed);
        long before = deadLetters;
        deadLetters += failed;
        if (Long.highestOneBit(deadLetters) > before) {
            LOG.warnf(
                    "%s: %s has kept %d message(s) as dead letters; the last: %s",
                    origin.worker(),
                    origin.label(),
                    deadLetters,
                    LogSink.oneLine(mapped.letters().get(failed - 1).cause()));
        }
    }
}
