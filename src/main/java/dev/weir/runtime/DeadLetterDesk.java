package dev.weir.runtime;

import dev.weir.connector.source.Source;
import dev.weir.engine.event.EventException;
import dev.weir.runtime.definition.Outlet;
import dev.weir.runtime.inbox.Arrival;
import dev.weir.runtime.inbox.StoredEvent;
import dev.weir.runtime.inbox.UnreadMessage;
import dev.weir.runtime.stream.Tap;
import dev.weir.store.Transaction;
import dev.weir.store.catalog.Splits;
import dev.weir.store.worker.DeadLetters;
import dev.weir.store.worker.DeadLetters.Kept;
import dev.weir.store.worker.DeadLetters.Stage;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlClient;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What users do to dead letters. A request that cannot be met fails with {@link RequestException}. */
@Singleton
public class DeadLetterDesk {
    /** What became of some dead letters. The last is the greatest id among them. */
    private record Replayed(long count, long last) {}

    private final Pool pool;
    private final Workers workers;
    private final Supervisor supervisor;

    DeadLetterDesk(Pool pool, Workers workers, Supervisor supervisor) {
        this.supervisor = supervisor;
        this.pool = pool;
        this.workers = workers;
    }

    public Uni<List<Kept>> list(String worker, long after, long most) {
        return workers.get(worker).chain(stored -> DeadLetters.list(pool, stored.id(), after, most));
    }

    /** Deletes the one with this id, or else all, and gives how many they were. */
    public Uni<Long> delete(String worker, OptionalLong id) {
        return workers.get(worker)
                .chain(stored -> DeadLetters.delete(pool, stored.id(), id.orElse(0), id.orElse(Long.MAX_VALUE)))
                .invoke(count -> requireFound(id, count, ""));
    }

    /**
     * Puts the one with this id, or else all, back where they failed, and gives how many they were. A message that its
     * source still cannot read stays, which is an error only if it is the one.
     */
    public Uni<Long> replay(String worker, OptionalLong id) {
        // One that fails again is a new dead letter, which this must not chase.
        return workers.current(worker)
                .chain(whole -> DeadLetters.newest(pool, whole.stored().id())
                        .chain(newest -> keepers(whole)
                                .onItem()
                                .transformToMultiAndConcatenate(
                                        keeper -> replay(keeper, id.orElse(0), id.orElse(newest), id.isPresent()))
                                .collect()
                                .with(Collectors.summingLong(Replayed::count))))
                .invoke(count -> requireFound(id, count, ", or lacks its sink"));
    }

    /** The worker and its partitions. A dead letter goes back to the one in which it failed. */
    private Multi<Deployment> keepers(Deployment whole) {
        return Splits.list(pool, whole.stored().id())
                .call(partitions -> partitions.isEmpty() ? Uni.createFrom().voidItem() : supervisor.refresh())
                .onItem()
                .transformToMulti(partitions -> Multi.createFrom()
                        .items(Stream.concat(
                                Stream.of(whole),
                                partitions.stream().flatMap(id -> supervisor.directory().numbered(id).stream()))));
    }

    private Multi<Replayed> replay(Deployment keeper, long first, long last, boolean insists) {
        return Multi.createBy()
                .repeating()
                .uni(
                        () -> new AtomicLong(first),
                        next -> replaySome(keeper, next.get(), last, insists).invoke(some -> next.set(some.last() + 1)))
                .whilst(some -> some.last() < last);
    }

    private Uni<Replayed> replaySome(Deployment keeper, long first, long last, boolean insists) {
        List<String> sinks = keeper.worker().stream()
                .flatMap(known -> known.outlets().stream())
                .map(Outlet::name)
                .toList();
        return Transaction.run(
                        pool,
                        "",
                        transaction -> transaction.use(client -> DeadLetters.lock(
                                        client, keeper.stored().id(), first, last, sinks)
                                .emitOn(Infrastructure.getDefaultWorkerPool())
                                .chain(letters -> release(client, keeper, letters, insists)
                                        .map(count -> new Replayed(
                                                count,
                                                letters.stream()
                                                        .mapToLong(Kept::id)
                                                        .max()
                                                        .orElse(last))))))
                .invoke(keeper.inbox().reader()::wake);
    }

    /** Gives how many it has released. Reading a message may be slow. */
    private static Uni<Integer> release(SqlClient transaction, Deployment keeper, List<Kept> letters, boolean insists) {
        List<Long> ids = new ArrayList<>();
        List<Arrival> arrivals = new ArrayList<>();
        for (Kept kept : letters) {
            try {
                if (kept.letter().stage() != Stage.SINK) {
                    arrivals.add(arrival(keeper, kept.letter()));
                }
                ids.add(kept.id());
            } catch (EventException unfit) {
                if (insists) {
                    throw new RequestException(
                            RequestException.Reason.CONFLICT,
                            "a message of source " + kept.letter().place() + " still cannot be read: "
                                    + EventException.describe(unfit));
                }
            }
        }
        return DeadLetters.release(transaction, keeper.stored().id(), ids)
                .chain(() -> keeper.inbox().appendWithin(transaction, arrivals))
                .replaceWith(ids.size());
    }

    /** The other queries have had the event already. */
    private static Arrival arrival(Deployment deployment, DeadLetters.DeadLetter letter) {
        if (letter.stage() == Stage.SOURCE) {
            return readAgain(deployment, letter);
        }
        StoredEvent stored = StoredEvent.decode(letter.event());
        Arrival arrival = new Arrival(
                stored.heading(), Collections.singletonList(stored.event().values()));
        return letter.stage() == Stage.QUERY ? arrival.onlyFor(letter.place()) : arrival;
    }

    private static Arrival readAgain(Deployment deployment, DeadLetters.DeadLetter letter) {
        Source.Received message = UnreadMessage.decode(letter.event());
        return deployment.worker().stream()
                .flatMap(worker -> worker.feeds().stream())
                .filter(feed -> feed.name().equals(letter.place()))
                .findFirst()
                .map(feed -> feed.read(message))
                .or(() -> deployment.worker().flatMap(worker -> Tap.readAgain(worker, letter.place(), message)))
                .orElseThrow(() -> new EventException("the worker has no such source any more"));
    }

    private static void requireFound(OptionalLong id, long count, String otherCause) {
        if (id.isPresent() && count == 0) {
            throw new RequestException(
                    RequestException.Reason.NOT_FOUND, "the worker has no dead letter " + id.getAsLong() + otherCause);
        }
    }
}
