package dev.weir.runtime;

import dev.weir.connector.source.Source;
import dev.weir.engine.event.EventException;
import dev.weir.runtime.definition.Outlet;
import dev.weir.runtime.inbox.Arrival;
import dev.weir.runtime.inbox.StoredEvent;
import dev.weir.runtime.inbox.UnreadMessage;
import dev.weir.runtime.stream.Tap;
import dev.weir.store.Transaction;
import dev.weir.store.worker.DeadLetters;
import dev.weir.store.worker.DeadLetters.Kept;
import dev.weir.store.worker.DeadLetters.Stage;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Collectors;

/** What users do to dead letters. A request that cannot be met fails with {@link RequestException}. */
@Singleton
public class DeadLetterDesk {
    private final Pool pool;
    private final Workers workers;

    DeadLetterDesk(Pool pool, Workers workers) {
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

    /** Puts the one with this id, or else all, back where they failed, and gives how many they were. */
    public Uni<Long> replay(String worker, OptionalLong id) {
        // One that fails again is a new dead letter, which this must not chase.
        return workers.current(worker)
                .chain(deployment -> DeadLetters.newest(
                                pool, deployment.stored().id())
                        .chain(newest -> Multi.createBy()
                                .repeating()
                                .uni(() -> replaySome(deployment, id.orElse(0), id.orElse(newest)))
                                .until(count -> count == 0)
                                .collect()
                                .with(Collectors.summingLong(count -> count))))
                .invoke(count -> requireFound(id, count, ", or lacks its sink"));
    }

    private Uni<Integer> replaySome(Deployment deployment, long first, long last) {
        long worker = deployment.stored().id();
        List<String> sinks = deployment.worker().stream()
                .flatMap(known -> known.outlets().stream())
                .map(Outlet::name)
                .toList();
        return Transaction.run(
                        pool,
                        "",
                        transaction -> transaction.use(client -> DeadLetters.lock(client, worker, first, last, sinks)
                                .call(letters -> {
                                    List<Arrival> arrivals = letters.stream()
                                            .map(Kept::letter)
                                            .filter(letter -> letter.stage() != Stage.SINK)
                                            .map(letter -> arrival(deployment, letter))
                                            .toList();
                                    return DeadLetters.release(
                                                    client,
                                                    worker,
                                                    letters.stream()
                                                            .map(Kept::id)
                                                            .toList())
                                            .chain(() -> deployment.inbox().appendWithin(client, arrivals));
                                })))
                .invoke(deployment.inbox().reader()::wake)
                .map(List::size);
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
        try {
            Source.Received message = UnreadMessage.decode(letter.event());
            return deployment.worker().stream()
                    .flatMap(worker -> worker.feeds().stream())
                    .filter(feed -> feed.name().equals(letter.place()))
                    .findFirst()
                    .map(feed -> feed.read(message))
                    .or(() -> deployment.worker().flatMap(worker -> Tap.readAgain(worker, letter.place(), message)))
                    .orElseThrow(() -> new EventException("the worker has no such source any more"));
        } catch (EventException unfit) {
            throw new RequestException(
                    RequestException.Reason.CONFLICT,
                    "a message of source " + letter.place() + " still cannot be read: "
                            + EventException.describe(unfit));
        }
    }

    private static void requireFound(OptionalLong id, long count, String otherCause) {
        if (id.isPresent() && count == 0) {
            throw new RequestException(
                    RequestException.Reason.NOT_FOUND, "the worker has no dead letter " + id.getAsLong() + otherCause);
        }
    }
}
