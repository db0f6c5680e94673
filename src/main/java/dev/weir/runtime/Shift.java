package dev.weir.runtime;

import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.epoch.Runner;
import dev.weir.runtime.inbox.Inbox;
import dev.weir.runtime.outbox.Courier;
import dev.weir.runtime.reply.Exchanges;
import dev.weir.store.worker.Leases.Lease;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** One spell of running a worker on this instance: its runner, and a courier for each sink. */
final class Shift {
    private final Lease lease;
    private final Inbox inbox;
    private final Runner runner;
    private final List<Courier> couriers;

    Shift(Vertx vertx, Pool pool, Settings settings, Exchanges exchanges, Deployment deployment, Lease lease) {
        Worker worker = deployment.worker().orElseThrow();
        this.lease = lease;
        this.inbox = deployment.inbox();
        this.couriers = worker.outlets().stream()
                .map(outlet -> new Courier(vertx, pool, lease.worker(), worker, outlet, inbox, deployment.metrics()))
                .toList();
        this.runner = new Runner(new Runner.Setting(
                pool,
                lease,
                worker,
                inbox,
                exchanges,
                deployment.metrics(),
                settings.maxOutbox(),
                settings.maxStateBytes(),
                this::wakeCouriers));
    }

    void wakeCouriers() {
        couriers.forEach(Courier::wake);
    }

    Lease lease() {
        return lease;
    }

    /** Its couriers wait for those of the last shift, so that a change of definition sends nothing twice. */
    void start(Uni<Void> lastShiftEnded) {
        inbox.setLocalReader(runner::wake);
        runner.start();
        lastShiftEnded.subscribe().with(unused -> couriers.forEach(Courier::start));
    }

    /** Takes on no more work. What it gives completes when the work under way has ended. */
    Uni<Void> stop() {
        inbox.setLocalReader(null);
        List<Uni<Void>> endings = Stream.concat(
                        Stream.of(runner.stop()), couriers.stream().map(Courier::stop))
                .toList();
        CompletableFuture<Void> ended = Uni.join()
                .all(endings)
                .andCollectFailures()
                .replaceWithVoid()
                .onFailure()
                .recoverWithNull()
                .subscribeAsCompletionStage();
        return Uni.createFrom().completionStage(ended::copy);
    }
}
