package dev.weir.runtime;

import static java.util.Objects.requireNonNull;

import dev.weir.connector.http.HttpSource;
import dev.weir.connector.http.Responder;
import dev.weir.connector.webhook.Unpacker;
import dev.weir.format.Message;
import dev.weir.runtime.definition.Intake;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.inbox.Heading;
import dev.weir.runtime.inbox.Inbox;
import dev.weir.runtime.loop.Threads;
import dev.weir.runtime.metrics.WorkerMetrics;
import dev.weir.runtime.reply.Exchanges;
import dev.weir.runtime.reply.InstantService;
import dev.weir.store.catalog.StoredWorker;
import dev.weir.streamql.check.Variables;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.SourceText;
import dev.weir.streamql.plan.StreamPlan;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.Optional;

/**
 * One revision of a worker, or of one of its partitions, as this instance knows it. The inbox and the metrics outlive
 * revisions.
 *
 * @param worker absent if the stored text does not compile on this release
 * @param obstacle why it cannot run here; empty if it can
 * @param instant present if its requests need no database
 */
public record Deployment(
        StoredWorker stored,
        Optional<Worker> worker,
        String obstacle,
        Inbox inbox,
        Optional<InstantService> instant,
        WorkerMetrics metrics) {
    static Deployment compile(StoredWorker stored, Variables variables, Inbox inbox, WorkerMetrics metrics) {
        SourceText source = new SourceText(stored.name(), stored.definition());
        try {
            Worker worker = Worker.compile(source, stored.name(), variables);
            return new Deployment(
                    stored,
                    Optional.of(worker),
                    source.show(worker.plan().unsetVariables()),
                    inbox,
                    Optional.of(new InstantService(worker, metrics)).filter(unused -> worker.isInstant()),
                    metrics);
        } catch (InvalidWorkerException invalid) {
            return new Deployment(
                    stored, Optional.empty(), source.show(invalid.errors()), inbox, Optional.empty(), metrics);
        }
    }

    /** A partition differs from the whole in its id and its inbox alone. */
    Deployment partition(long id, Inbox own) {
        return new Deployment(
                new StoredWorker(id, stored.name(), stored.definition(), stored.active(), stored.revision()),
                worker,
                obstacle,
                own,
                instant,
                metrics);
    }

    boolean isSplit() {
        return worker.isPresent() && worker.get().plan().isSplit();
    }

    public boolean isRunnable() {
        return stored.active() && obstacle.isEmpty();
    }

    /** Its state in a few words: inactive, running, or else blocked, paused or degraded, with the cause. */
    public String status() {
        String pause = requireNonNull(metrics.pause.get());
        if (!stored.active()) {
            return "inactive";
        }
        if (!obstacle.isEmpty()) {
            return "blocked: " + obstacle;
        }
        String trouble = requireNonNull(metrics.trouble.get());
        return !pause.isEmpty() ? "paused: " + pause : trouble.isEmpty() ? "running" : "degraded: " + trouble;
    }

    /** Reads a message and commits its new events, all or none. */
    public Uni<Inbox.Receipt> accept(StreamPlan stream, Unpacker unpacker, Message message) {
        if (isSplit()) {
            return Uni.createFrom()
                    .failure(new RequestException(
                            RequestException.Reason.CONFLICT,
                            "worker '" + stored.name()
                                    + "' is split by @App:instances, so it takes events only from its topics"));
        }
        return Threads.run(
                        unpacker.reader().mayBeSlow(),
                        () -> inbox.append(Heading.of(stream), unpacker.unpack(message), unpacker.period()))
                .invoke(receipt -> {
                    metrics.eventsIn.increment(receipt.events());
                    metrics.duplicates.increment(receipt.duplicates());
                });
    }

    /** Gives the worker a request's events, and gives its reply, or nothing if none comes in time. */
    public Uni<Optional<Responder.Reply>> ask(Exchanges exchanges, Intake intake, Message request, Duration patience) {
        Unpacker unpacker = intake.source().unpacker();
        if (instant.isEmpty()) {
            return exchanges.exchange(
                    stored.id(),
                    patience,
                    id -> accept(intake.stream(), unpacker, request.with(HttpSource.MESSAGE_ID, id))
                            .invoke(receipt -> inbox.reader().hurry(receipt.position())));
        }
        return Threads.run(unpacker.reader().mayBeSlow() || !instant.get().isQuick(), () -> {
            String id = Exchanges.localId();
            Optional<Responder.Reply> reply =
                    instant.get().answer(intake.stream(), id, unpacker.unpack(request.with(HttpSource.MESSAGE_ID, id)));
            return reply.isPresent() || patience.isZero()
                    ? Uni.createFrom().item(reply)
                    : exchanges.waitInVain(patience);
        });
    }
}
