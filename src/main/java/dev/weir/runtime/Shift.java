package dev.weir.runtime;

import dev.weir.runtime.definition.Feed;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.epoch.Runner;
import dev.weir.runtime.inbox.Inbox;
import dev.weir.runtime.loop.Duty;
import dev.weir.runtime.outbox.Courier;
import dev.weir.runtime.reply.Exchanges;
import dev.weir.runtime.source.Listener;
import dev.weir.runtime.source.Origin;
import dev.weir.runtime.stream.Switchboard;
import dev.weir.runtime.stream.Tap;
import dev.weir.store.worker.Lease;
import dev.weir.store.worker.Standing;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * One spell of running a worker, or a partition of one, on this instance: its runner, a courier for each sink and a
 * listener for each source. The sources of a split worker are left to its {@link Membership}. The runner starts when
 * there is something to do, so a cold instance loads only the state that it needs.
 */
final class Shift {
    /** A worker is loaded so many milliseconds before its timer, which is longer than from one survey to the next. */
    private static final long LEAD = 5000;

    private final Lease lease;
    private final Inbox inbox;
    private final Runner runner;
    private final List<Courier> couriers;
    private final List<Duty> duties = new ArrayList<>();

    Shift(
            Vertx vertx,
            Pool pool,
            Runner.Limits limits,
            Exchanges exchanges,
            Switchboard switchboard,
            Deployment deployment,
            Lease lease) {
        Worker worker = deployment.worker().orElseThrow();
        this.lease = lease;
        this.inbox = deployment.inbox();
        this.couriers = worker.outlets().stream()
                .map(outlet -> new Courier(vertx, pool, lease, worker, outlet, inbox, deployment.metrics()))
                .toList();
        duties.addAll(couriers);
        for (Feed feed : deployment.isSplit() ? List.<Feed>of() : worker.feeds()) {
            duties.add(Listener.underLease(
                    new Origin(vertx, pool, worker.name(), feed, deployment.metrics()), lease, inbox));
        }
        duties.addAll(Tap.allOf(new Tap.Setting(pool, switchboard, lease, worker, inbox, deployment.metrics())));
        this.runner = new Runner(new Runner.Setting(
                pool, lease, worker, inbox, exchanges, switchboard, deployment.metrics(), limits, this::wakeCouriers));
    }

    void wakeCouriers() {
        couriers.forEach(Courier::wake);
    }

    Lease lease() {
        return lease;
    }

    /** Its duties wait for those of the last shift, so that a change of definition sends nothing twice. */
    void start(CompletableFuture<Void> lastShiftEnded) {
        inbox.reader().setLocal(runner::wake);
        var unused = lastShiftEnded.thenRun(() -> duties.forEach(Duty::start));
    }

    /** Makes up for any hint that was lost. A paused worker is loaded once, since this instance may allow it more. */
    void notice(Standing standing) {
        if (standing.due() <= standing.now()) {
            runner.wake();
        } else if (standing.due() <= standing.now() + LEAD
                || !standing.condition().pause().isEmpty()) {
            runner.start();
        }
    }

    /** Takes on no more work. What it gives completes when the work under way has ended. */
    CompletableFuture<Void> stop() {
        inbox.reader().setLocal(null);
        return whenEnded(Stream.concat(Stream.of(runner.stop()), duties.stream().map(Duty::stop))
                .toList());
    }

    /** What it gives completes when all have ended, in whichever way. */
    static CompletableFuture<Void> whenEnded(List<Uni<Void>> endings) {
        return Uni.join()
                .all(endings)
                .andCollectFailures()
                .replaceWithVoid()
                .onFailure()
                .recoverWithNull()
                .subscribeAsCompletionStage();
    }
}
