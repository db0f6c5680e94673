package dev.weir.runtime.stream;

import dev.weir.runtime.loop.OverloadException;
import dev.weir.runtime.loop.Pump;
import dev.weir.store.StoreException;
import dev.weir.store.stream.Consumers;
import dev.weir.store.stream.StreamEntries;
import dev.weir.store.stream.Subscriptions;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Serves a consumer. Who has which message is recorded before it is sent, so the consumers of one subscription may be
 * on any instances, and what one has not acknowledged when it goes is there for the next.
 */
public final class Dispatcher extends Delivering {
    /** The most messages that one consumer may have unacknowledged. */
    public static final int LARGEST_WINDOW = 10_000;

    /** A consumer that has just closed may come back before its leaving is committed. */
    private static final int JOIN_RETRIES = 10;

    private static final Duration JOIN_PAUSE = Duration.ofMillis(100);

    /**
     * What a consumer asks for.
     *
     * @param window how many messages it may have unacknowledged
     * @param patience after how long a message that it has not acknowledged is handed out again; zero for never
     * @param refusalDelay the same, for one that it has refused
     * @param pulls whether it gets only as many messages as it has given permits for
     */
    public record Terms(
            Subscriptions.Name subscription,
            Consumers.Type type,
            String name,
            boolean fromEarliest,
            int window,
            Duration patience,
            Duration refusalDelay,
            boolean pulls) {}

    private final Terms terms;
    private final Consumers.Seat seat;
    private final Set<Long> acknowledged = ConcurrentHashMap.newKeySet();
    private final Set<Long> refused = ConcurrentHashMap.newKeySet();
    private final AtomicLong acknowledgedUpTo = new AtomicLong();
    private final AtomicLong permits;

    /** Whether messages may be recorded as its own that were never sent, since a commit's outcome was not heard. */
    private boolean inDoubt;

    private Dispatcher(Pool pool, Switchboard switchboard, Terms terms, Consumers.Seat seat) {
        super(pool, switchboard, terms.subscription().stream());
        this.terms = terms;
        this.seat = seat;
        this.permits = new AtomicLong(terms.pulls() ? 0 : Long.MAX_VALUE);
    }

    /** Finds the subscription, or else makes it. It gives nothing if there is no such stream. */
    public static Uni<Optional<Subscriptions.Place>> subscribe(Pool pool, Terms terms) {
        return Wiring.subscribe(pool, terms.subscription(), terms.fromEarliest(), Optional.empty());
    }

    /** Takes a seat, which must be given up with {@link #close}. It gives nothing if other consumers shut this one out. */
    public static Uni<Optional<Dispatcher>> join(
            Pool pool, Switchboard switchboard, String instance, Subscriptions.Place place, Terms terms) {
        Uni<Optional<Consumers.Seat>> attempt = Consumers.join(pool, place, terms.name(), terms.type(), instance);
        Uni<Optional<Consumers.Seat>> joined = attempt;
        for (int i = 0; i < JOIN_RETRIES; i++) {
            joined = joined.chain(seat -> seat.isPresent()
                    ? Uni.createFrom().item(seat)
                    : Pump.rest(new CompletableFuture<>(), JOIN_PAUSE).chain(() -> attempt));
        }
        // Whoever has lost a seat to it is told so.
        return joined.map(found -> found.map(seat -> new Dispatcher(pool, switchboard, terms, seat)))
                .invoke(() -> switchboard.announce(terms.subscription().stream()));
    }

    public Terms terms() {
        return terms;
    }

    public void acknowledge(long message) {
        note(acknowledged, message);
    }

    public void acknowledgeUpTo(long message) {
        acknowledgedUpTo.accumulateAndGet(message, Math::max);
        wake();
    }

    public void refuse(long message) {
        note(refused, message);
    }

    public void permit(int messages) {
        permits.addAndGet(messages);
        wake();
    }

    /** Throws {@link OverloadException} if there are far more than it can have been sent. */
    private void note(Set<Long> verdicts, long message) {
        if (verdicts.size() > 2 * LARGEST_WINDOW) {
            throw new OverloadException("there are more acknowledgements than messages");
        }
        verdicts.add(message);
        wake();
    }

    @Override
    Uni<Duration> deliver() {
        return settle().chain(() -> Consumers.look(pool, seat)).chain(found -> {
            if (found.isEmpty()) {
                dismiss("the subscription was deleted, or another consumer has taken this one's place");
                return Uni.createFrom().item(POLL);
            }
            if (share(found.get()) == 0) {
                return Uni.createFrom()
                        .item(found.get()
                                .nextReturn()
                                .filter(wait -> wait.compareTo(POLL) < 0)
                                .orElse(POLL));
            }
            return Consumers.inTurn(pool, seat.subscription(), this::take)
                    .onFailure()
                    .invoke(() -> inDoubt = true)
                    .invoke(deliveries -> permits.addAndGet(-deliveries.size()))
                    .chain(this::send)
                    .replaceWith(Duration.ZERO);
        });
    }

    @Override
    Uni<Void> leave() {
        return settle().chain(() -> Consumers.leave(pool, seat)).invoke(() -> switchboard.announce(stream));
    }

    /** Commits what the consumer has said of its messages. */
    private Uni<Void> settle() {
        List<Long> done = List.copyOf(acknowledged);
        List<Long> returned = List.copyOf(refused);
        long upTo = acknowledgedUpTo.get();
        if (done.isEmpty() && returned.isEmpty() && upTo == 0 && !inDoubt) {
            return Uni.createFrom().voidItem();
        }
        return Consumers.inTurn(
                        pool,
                        seat.subscription(),
                        client -> Consumers.acknowledge(client, seat, done, upTo)
                                .chain(() -> Consumers.giveBack(client, seat, returned, terms.refusalDelay()))
                                .chain(() -> inDoubt
                                        ? Consumers.giveAllBack(client, seat)
                                        : Uni.createFrom().voidItem()))
                .invoke(() -> {
                    done.forEach(acknowledged::remove);
                    returned.forEach(refused::remove);
                    acknowledgedUpTo.compareAndSet(upTo, 0);
                    inDoubt = false;
                });
    }

    /** How many messages it may take now. Those that share a subscription leave each other an equal part. */
    private long share(Consumers.Outlook outlook) {
        boolean shares = terms.type() == Consumers.Type.SHARED;
        if (!shares && outlook.peers().get(0) != seat.consumer()) {
            return 0;
        }
        long takers = shares ? outlook.peers().size() : 1;
        long available = outlook.returned().size() + outlook.head() - outlook.position();
        long room = Math.min(Math.min(terms.window() - outlook.held(), permits.get()), StreamEntries.BATCH.events());
        return Math.max(0, Math.min(room, (available + takers - 1) / takers));
    }

    /** The messages that have come back go first. */
    private Uni<List<Recipient.Delivery>> take(SqlClient transaction) {
        return Consumers.look(transaction, seat).chain(found -> {
            long share = found.map(this::share).orElse(0L);
            if (share == 0) {
                return Uni.createFrom().item(List.of());
            }
            Consumers.Outlook outlook = found.orElseThrow();
            Set<Long> returned = Set.copyOf(outlook.returned());
            long after =
                    returned.isEmpty() ? outlook.position() : outlook.returned().get(0) - 1;
            return StreamMessage.read(transaction, seat.stream(), after, share)
                    .map(messages -> messages.stream()
                            .filter(message ->
                                    message.number() > outlook.position() || returned.contains(message.number()))
                            .limit(share)
                            .toList())
                    .chain(messages -> handOut(transaction, messages));
        });
    }

    private Uni<List<Recipient.Delivery>> handOut(SqlClient transaction, List<StreamMessage.Published> messages) {
        if (messages.isEmpty()) {
            throw new StoreException("stream " + stream + " lacks messages that a subscription still needs");
        }
        return Consumers.handOut(
                        transaction,
                        seat,
                        messages.stream().map(StreamMessage.Published::number).toList(),
                        terms.patience())
                .map(redeliveries -> messages.stream()
                        .map(message -> new Recipient.Delivery(message, redeliveries.getOrDefault(message.number(), 0)))
                        .toList());
    }
}
