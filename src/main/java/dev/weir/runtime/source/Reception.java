package dev.weir.runtime.source;

import dev.weir.connector.log.LogSink;
import dev.weir.connector.source.Source;
import dev.weir.engine.event.EventException;
import dev.weir.runtime.definition.Feed;
import dev.weir.runtime.inbox.Arrival;
import dev.weir.runtime.inbox.UnreadMessage;
import dev.weir.runtime.loop.OverloadException;
import dev.weir.runtime.loop.Threads;
import dev.weir.runtime.loop.Turns;
import dev.weir.runtime.metrics.Trouble;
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
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/** Commits what one connection of a source brings: its events, its dead letters and its bookmarks, in one transaction. */
final class Reception implements Source.Receiver {
    private static final Logger LOG = Logger.getLogger(Reception.class);
    private static final Duration FIRST_PAUSE = Duration.ofMillis(50);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(1);

    private record Mapped(List<Arrival> arrivals, List<DeadLetter> letters) {}

    private final Listener.Setting setting;
    private final Bookmarks.Place place;
    private final Trouble trouble;
    private final Turns inOrder = new Turns(1);
    private final AtomicLong sequence = new AtomicLong();
    private volatile boolean closed;

    Reception(Listener.Setting setting, Bookmarks.Place place, Trouble trouble) {
        this.setting = setting;
        this.place = place;
        this.trouble = trouble;
    }

    @Override
    public Map<String, String> bookmarks() {
        return place.marks();
    }

    @Override
    public void connected() {
        inTurn(trouble::clear).subscribe().with(unused -> {}, unwanted -> {});
    }

    @Override
    public Uni<Void> commit(List<Source.Received> messages, Map<String, String> bookmarks) {
        return inOrder.take(() -> Threads.run(true, () -> {
            Mapped mapped = map(messages);
            long number = sequence.incrementAndGet();
            return patiently(() -> write(mapped, number, bookmarks)).invoke(() -> report(mapped));
        }));
    }

    /** Tries nothing again from now on. What it gives completes when the commits under way have ended. */
    Uni<Void> close() {
        closed = true;
        return inOrder.take(() -> Uni.createFrom().voidItem());
    }

    private Uni<Void> inTurn(Supplier<Uni<Void>> work) {
        return inOrder.take(() -> patiently(work));
    }

    private Uni<Void> patiently(Supplier<Uni<Void>> work) {
        return Uni.createFrom()
                .deferred(work::get)
                .onFailure(failure -> !closed && (failure instanceof OverloadException || Sql.isOutage(failure)))
                .retry()
                .withBackOff(FIRST_PAUSE, LONGEST_PAUSE)
                .indefinitely();
    }

    private Mapped map(List<Source.Received> messages) {
        Feed feed = setting.feed();
        Mapped mapped = new Mapped(new ArrayList<>(), new ArrayList<>());
        for (Source.Received message : messages) {
            try {
                mapped.arrivals().add(feed.read(message));
            } catch (EventException unfit) {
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
                setting.pool(),
                "",
                transaction -> transaction.use(client -> Bookmarks.move(client, place, number, bookmarks)
                        .chain(isNew -> isNew
                                ? DeadLetters.add(client, place.worker(), mapped.letters())
                                        .chain(() -> setting.inbox().offerWithin(client, mapped.arrivals()))
                                : Uni.createFrom().voidItem())));
    }

    private void report(Mapped mapped) {
        setting.inbox().reader().wake();
        setting.metrics()
                .eventsIn
                .increment(mapped.arrivals().stream().mapToInt(Arrival::count).sum());
        int failed = mapped.letters().size();
        if (failed > 0) {
            setting.metrics().refusals.increment(failed);
            setting.metrics().deadLetters.increment(failed);
            LOG.warnf(
                    "%s: source %s kept %d message(s) as dead letters; the first: %s",
                    setting.worker(),
                    place.source(),
                    failed,
                    LogSink.oneLine(mapped.letters().get(0).cause()));
        }
    }
}
