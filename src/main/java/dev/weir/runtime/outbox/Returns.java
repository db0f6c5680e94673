package dev.weir.runtime.outbox;

import dev.weir.connector.sink.DeliveryException;
import dev.weir.connector.sink.Sink;
import dev.weir.connector.webhook.Unpacker;
import dev.weir.engine.event.EventException;
import dev.weir.format.MessageTooLargeException;
import dev.weir.runtime.inbox.Arrival;
import dev.weir.runtime.inbox.Heading;
import dev.weir.runtime.inbox.Inbox;
import dev.weir.runtime.loop.OverloadException;
import dev.weir.runtime.metrics.WorkerMetrics;
import dev.weir.store.Transaction;
import dev.weir.store.worker.Lease;
import dev.weir.store.worker.Outbox;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/**
 * Brings what comes back from a sink into the worker's inbox: responses and faults. Each takes its parcel out of the
 * outbox in the same transaction, and so arrives once. Those that come during one commit share the next.
 */
final class Returns {
    /** Past so many waiting bytes, the deliveries wait for the commit. */
    private static final int MOST_WAITING = 256 * 1024;

    private static final Duration FIRST_PAUSE = Duration.ofMillis(200);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(1);

    private final Pool pool;
    private final Lease lease;
    private final String sink;
    private final Inbox inbox;
    private final WorkerMetrics metrics;

    private Map<Long, List<Arrival>> waiting = new LinkedHashMap<>();
    private long waitingBytes;

    /** The last commit that has been asked for. Once one fails, all after it do, until {@link #finish}. */
    private CompletableFuture<Void> last = CompletableFuture.completedFuture(null);

    Returns(Pool pool, Lease lease, String sink, Inbox inbox, WorkerMetrics metrics) {
        this.pool = pool;
        this.lease = lease;
        this.sink = sink;
        this.inbox = inbox;
        this.metrics = metrics;
    }

    /** Throws {@link EventException} if the answers are too large for an inbox. */
    static List<Arrival> arrivals(List<Sink.Answer> answers) {
        try {
            return answers.stream()
                    .filter(answer -> !answer.events().isEmpty())
                    .map(answer -> new Arrival(Heading.of(answer.stream()), answer.events()))
                    .toList();
        } catch (MessageTooLargeException tooLarge) {
            throw tooLarge(tooLarge);
        }
    }

    /** Has a parcel's answers committed soon. What it gives completes when there is room for more, and never fails. */
    synchronized Uni<Void> add(long parcel, List<Arrival> answers) {
        waiting.put(parcel, answers);
        waitingBytes += answers.stream().mapToLong(Arrival::size).sum();
        boolean isFull = waitingBytes > MOST_WAITING;
        if (waiting.size() == 1) {
            last = last.thenCompose(unused -> commitWaiting().subscribeAsCompletionStage());
        }
        return isFull
                ? Uni.createFrom().completionStage(last.exceptionally(toldByFinish -> null))
                : Uni.createFrom().voidItem();
    }

    synchronized boolean hasFailed() {
        return last.isCompletedExceptionally();
    }

    /** Completes when all that was added is committed. If it fails, the rest is forgotten, and its parcels stay. */
    synchronized Uni<Void> finish() {
        return Uni.createFrom().completionStage(last.copy()).onFailure().invoke(this::forget);
    }

    private synchronized void forget() {
        takeWaiting();
        last = CompletableFuture.completedFuture(null);
    }

    private synchronized Map<Long, List<Arrival>> takeWaiting() {
        Map<Long, List<Arrival>> taken = waiting;
        waiting = new LinkedHashMap<>();
        waitingBytes = 0;
        return taken;
    }

    private Uni<Void> commitWaiting() {
        Map<Long, List<Arrival>> answers = takeWaiting();
        return replace(answers).invoke(() -> {
            metrics.deliveries.increment(answers.size());
            answers.values().stream()
                    .flatMap(List::stream)
                    .forEach(arrival -> metrics.eventsIn.increment(arrival.count()));
        });
    }

    /** Puts each parcel's arrivals in its place, if it is still there. */
    Uni<Void> replace(Map<Long, List<Arrival>> byParcel) {
        return Transaction.run(
                        pool,
                        "",
                        transaction -> transaction.use(client -> Outbox.remove(client, lease, sink, byParcel.keySet())
                                .chain(removed -> inbox.appendWithin(
                                        client,
                                        byParcel.entrySet().stream()
                                                .filter(parcel -> removed.contains(parcel.getKey()))
                                                .flatMap(parcel -> parcel.getValue().stream())
                                                .toList()))))
                .invoke(inbox.reader()::wake);
    }

    /** Commits a part of a response, whatever becomes of the rest. A full inbox holds it back for as long as it is wanted. */
    Uni<Void> commitEarly(List<Sink.Answer> answers, BooleanSupplier isWanted) {
        return Multi.createFrom()
                .iterable(answers)
                .filter(answer -> !answer.events().isEmpty())
                .onItem()
                .transformToUniAndConcatenate(answer -> inbox.append(
                                Heading.of(answer.stream()),
                                List.of(new Unpacker.Part(Optional.empty(), answer.events())),
                                0)
                        .onFailure(failure -> failure instanceof OverloadException && isWanted.getAsBoolean())
                        .retry()
                        .withBackOff(FIRST_PAUSE, LONGEST_PAUSE)
                        .indefinitely())
                .invoke(receipt -> metrics.eventsIn.increment(receipt.events()))
                .onItem()
                .ignoreAsUni()
                .onFailure()
                .transform(failure -> failure instanceof MessageTooLargeException tooLarge
                        ? tooLarge(tooLarge)
                        : new DeliveryException("the response could not be stored", false, Duration.ZERO));
    }

    private static EventException tooLarge(MessageTooLargeException cause) {
        return new EventException("the response is too large: " + EventException.describe(cause));
    }
}
