package dev.weir.runtime.reply;

import dev.weir.connector.http.Responder.Reply;
import dev.weir.engine.Engine;
import dev.weir.engine.Host;
import dev.weir.engine.query.Failure;
import dev.weir.engine.table.MemoryTable;
import dev.weir.function.Functions;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.metrics.WorkerMetrics;
import dev.weir.streamql.plan.StreamPlan;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.Stream;

/** Runs a worker that only answers requests, on the thread that asks and with no database. It is safe for many threads. */
public final class InstantService {
    private final Worker worker;
    private final WorkerMetrics metrics;
    private final Deque<Seat> free = new ConcurrentLinkedDeque<>();

    public InstantService(Worker worker, WorkerMetrics metrics) {
        this.worker = worker;
        this.metrics = metrics;
    }

    /** The replies that the events lead to, those to rows before those to failures. It may block. */
    public List<Reply> run(StreamPlan stream, List<Object[]> events) {
        Seat seat = Objects.requireNonNullElseGet(free.pollFirst(), Seat::new);
        seat.engine.advanceTo(System.currentTimeMillis());
        events.forEach(seat.engine.inlet(stream.name())::send);
        List<Reply> replies =
                Stream.concat(seat.replies.stream(), seat.errors.stream()).toList();
        metrics.eventsIn.increment(events.size());
        metrics.eventsOut.increment(seat.replies.size());
        seat.replies.clear();
        seat.errors.clear();
        free.addFirst(seat);
        return replies;
    }

    /** An engine, for one request at a time. */
    private final class Seat {
        final List<Reply> replies = new ArrayList<>();
        final List<Reply> errors = new ArrayList<>();
        final Engine engine = new Engine(
                worker.plan(),
                Functions.LIBRARY,
                new Host(
                        table -> new MemoryTable(),
                        Host.listeningTo(
                                worker.plan().outputs(),
                                (stream, event) -> Answers.toRow(worker, stream, event, replies::add, this::fail)),
                        this::fail,
                        worker::log,
                        OptionalLong.empty()));

        /** Nothing is stored, so the sender or else the log gets the cause. */
        private void fail(Failure failure) {
            metrics.queryErrors.increment();
            Answers.toFailure(failure, failure.cause())
                    .ifPresentOrElse(
                            errors::add,
                            () -> worker.log("WARN", "an event failed in " + failure.query() + ": " + failure.cause()));
        }
    }
}
