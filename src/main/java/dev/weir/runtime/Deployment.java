package dev.weir.runtime;

import static java.util.Objects.requireNonNull;

import dev.weir.format.Message;
import dev.weir.format.MessageReader;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.inbox.Arrival;
import dev.weir.runtime.inbox.Heading;
import dev.weir.runtime.inbox.Inbox;
import dev.weir.runtime.metrics.WorkerMetrics;
import dev.weir.store.catalog.StoredWorker;
import dev.weir.streamql.check.Variables;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.SourceText;
import dev.weir.streamql.plan.StreamPlan;
import io.smallrye.mutiny.Uni;
import java.util.Optional;

/**
 * One revision of a worker, as this instance knows it. The inbox and the metrics outlive revisions.
 *
 * @param worker absent if the stored text does not compile on this release
 * @param obstacle why it cannot run here; empty if it can
 */
public record Deployment(
        StoredWorker stored, Optional<Worker> worker, String obstacle, Inbox inbox, WorkerMetrics metrics) {
    static Deployment compile(StoredWorker stored, Variables variables, Inbox inbox, WorkerMetrics metrics) {
        SourceText source = new SourceText(stored.name(), stored.definition());
        try {
            Worker worker = Worker.compile(source, stored.name(), variables);
            return new Deployment(
                    stored, Optional.of(worker), source.show(worker.plan().unsetVariables()), inbox, metrics);
        } catch (InvalidWorkerException invalid) {
            return new Deployment(stored, Optional.empty(), source.show(invalid.errors()), inbox, metrics);
        }
    }

    public boolean isRunnable() {
        return stored.active() && obstacle.isEmpty();
    }

    /** Its state in a few words: inactive, running, or else paused or blocked, with the cause. */
    public String status() {
        String pause = requireNonNull(metrics.pause.get());
        if (!stored.active()) {
            return "inactive";
        }
        return !obstacle.isEmpty() ? "blocked: " + obstacle : pause.isEmpty() ? "running" : "paused: " + pause;
    }

    /** Reads a message and commits its events, all or none. It gives how many they were, and their position. */
    public Uni<Receipt> accept(StreamPlan stream, MessageReader reader, Message message) {
        Arrival arrival = new Arrival(Heading.of(stream), reader.read(message));
        return inbox.append(arrival).map(position -> {
            metrics.eventsIn.increment(arrival.count());
            return new Receipt(arrival.count(), position);
        });
    }

    public record Receipt(int events, long position) {}
}
