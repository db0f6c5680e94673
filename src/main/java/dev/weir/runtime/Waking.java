package dev.weir.runtime;

import dev.weir.engine.state.Clock;
import dev.weir.runtime.loop.Pump;
import dev.weir.store.Sql;
import dev.weir.store.Transaction;
import dev.weir.store.stream.Subscriptions;
import dev.weir.store.worker.BackOffs;
import dev.weir.store.worker.Leases;
import dev.weir.store.worker.Standing;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/**
 * Waits until what is due has been done, on whichever instance. It does none of the work: its request is what keeps
 * an instance alive and given the CPU.
 */
@Singleton
public class Waking {
    private static final Duration POLL = Duration.ofMillis(100);

    /** Whether all was done in time, and when there is next anything to do. */
    public record Outlook(boolean idle, Optional<Instant> next) {}

    /** Every worker, the shortest rest of a sink with deliveries, and the workers that have messages to take from streams. */
    private record Work(List<Standing> standings, Optional<Duration> rest, Set<Long> awaited) {}

    private final Pool pool;
    private final Supervisor supervisor;
    private final CompletableFuture<Void> stopping = new CompletableFuture<>();

    Waking(Pool pool, Supervisor supervisor) {
        this.pool = pool;
        this.supervisor = supervisor;
    }

    /** An instance that is told to stop does not wait for this. */
    void stop(@Observes ShutdownDelayInitiatedEvent event) {
        stopping.complete(null);
    }

    /** It waits for backlogs, for the timers due at its start, and for the deliveries that can be tried before its end. */
    public Uni<Outlook> workOff(Duration longest) {
        return supervisor
                .refresh()
                .chain(() -> Sql.list(pool, row -> row.getLong(0), "SELECT weir.now()"))
                .chain(now -> {
                    long start = now.get(0);
                    long end = start + longest.toMillis();
                    return Multi.createBy()
                            .repeating()
                            .uni(() -> check(start, end))
                            .indefinitely()
                            .select()
                            .where(Optional::isPresent)
                            .toUni()
                            .map(Optional::orElseThrow);
                });
    }

    /** It gives nothing, after a pause, while there is cause and time to wait. */
    private Uni<Optional<Outlook>> check(long start, long end) {
        Directory directory = supervisor.directory();
        return work(directory).chain(work -> {
            long now =
                    work.standings().isEmpty() ? start : work.standings().get(0).now();
            List<Standing> running = work.standings().stream()
                    .filter(standing -> standing.condition().pause().isEmpty()
                            && directory
                                    .numbered(standing.worker())
                                    .filter(Deployment::isRunnable)
                                    .isPresent())
                    .toList();
            long retry = work.rest().map(left -> now + left.toMillis()).orElse(Clock.NEVER);
            boolean awaited = running.stream().map(Standing::worker).anyMatch(work.awaited()::contains);
            boolean busy = awaited
                    || retry <= Math.max(now, end)
                    || running.stream().anyMatch(standing -> standing.hasUnread() || standing.due() <= start);
            if (busy && now < end && !stopping.isDone()) {
                return Pump.rest(new CompletableFuture<>(), POLL).replaceWith(Optional.<Outlook>empty());
            }
            long next =
                    awaited ? now : running.stream().mapToLong(Standing::due).reduce(retry, Math::min);
            return Uni.createFrom()
                    .item(Optional.of(new Outlook(
                            !busy,
                            next == Clock.NEVER
                                    ? Optional.empty()
                                    : Optional.of(Instant.ofEpochMilli(Math.max(now, next))))));
        });
    }

    /** It is of one moment, since work moves from streams to inboxes, and from there to outboxes and to streams again. */
    private Uni<Work> work(Directory directory) {
        return Transaction.run(
                pool,
                "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ;",
                transaction -> transaction.use(client -> Leases.survey(client)
                        .chain(standings -> BackOffs.shortest(client, sinks(directory))
                                .chain(rest -> Subscriptions.awaited(client)
                                        .map(awaited -> new Work(
                                                standings,
                                                rest,
                                                awaited.stream()
                                                        .map(Subscriptions.Awaited::worker)
                                                        .collect(Collectors.toSet())))))));
    }

    private static List<BackOffs.SinkOf> sinks(Directory directory) {
        return directory.withPartitions().stream()
                .filter(Deployment::isRunnable)
                .flatMap(deployment -> deployment.worker().orElseThrow().outlets().stream()
                        .map(outlet -> new BackOffs.SinkOf(deployment.stored().id(), outlet.name())))
                .toList();
    }
}
