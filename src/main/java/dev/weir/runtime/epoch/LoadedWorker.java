package dev.weir.runtime.epoch;

import dev.weir.engine.Engine;
import dev.weir.engine.Host;
import dev.weir.engine.event.Event;
import dev.weir.engine.event.EventException;
import dev.weir.engine.query.Failure;
import dev.weir.engine.query.Network;
import dev.weir.engine.state.Checkpointer;
import dev.weir.function.Functions;
import dev.weir.runtime.definition.Outlet;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.inbox.Arrival;
import dev.weir.runtime.inbox.Heading;
import dev.weir.runtime.inbox.StoredEvent;
import dev.weir.runtime.reply.Answers;
import dev.weir.runtime.stream.Downstream;
import dev.weir.runtime.table.PostgresTables;
import dev.weir.store.Transaction;
import dev.weir.store.log.Logs;
import dev.weir.store.worker.DeadLetters.DeadLetter;
import dev.weir.store.worker.DeadLetters.Stage;
import dev.weir.store.worker.Outbox;
import dev.weir.streamql.plan.StreamPlan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;

/** A worker in memory, as of its last commit. If an epoch fails in any way, this is dropped and loaded afresh. */
final class LoadedWorker {

    private static final int MOST_EFFECT_BYTES = 2 * 1024 * 1024;
    private static final long LONGEST_NANOS = Duration.ofMillis(500).toNanos();
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Worker worker;
    private final PostgresTables tables;
    private final Downstream downstream;
    private final EpochSinks sinks;
    private final Engine engine;
    private final Checkpointer checkpointer;
    private final long mostState;
    private final Map<String, Heading> headings;
    private final Map<String, Long> turns = new HashMap<>();
    private Effects effects = new Effects();

    private boolean holdsStaleState;

    LoadedWorker(
            Worker worker,
            long revision,
            long mostState,
            PostgresTables tables,
            Downstream downstream,
            List<byte[]> checkpoints) {
        this.mostState = mostState;
        this.worker = worker;
        this.tables = tables;
        this.downstream = downstream;
        this.sinks = new EpochSinks(worker, tables, downstream);
        this.headings = worker.plan().streams().stream().collect(Collectors.toMap(StreamPlan::name, Heading::of));
        this.engine = new Engine(
                worker.plan(),
                Functions.LIBRARY,
                new Host(
                        tables::table,
                        Host.listeningTo(worker.plan().outputs(), this::emit),
                        this::fail,
                        worker::log,
                        OptionalLong.of(revision)));
        this.holdsStaleState = !engine.state().restore(checkpoints);
        this.checkpointer = new Checkpointer(engine.state(), checkpoints);
    }

    String opening() {
        return tables.opening();
    }

    Downstream downstream() {
        return downstream;
    }

    long storedBytes() {
        return checkpointer.snapshotBytes() + checkpointer.deltaBytes();
    }

    /** Only a snapshot tells the true size, and one that holds queries since removed overstates it. */
    boolean isOverLimit() {
        return checkpointer.snapshotBytes() > mostState && !holdsStaleState;
    }

    /** When the next epoch is needed even if no event comes. */
    long nextDue() {
        return holdsStaleState ? 0 : engine.nextDue();
    }

    /**
     * Runs the entries, and sends the table writes. It stops after an entry once it has taken long or made much, so
     * that a handover or another worker need not wait, and the effects fit in memory. It blocks.
     */
    Effects run(List<Logs.Entry> entries, Transaction transaction, boolean careful) {
        long start = System.nanoTime();
        downstream.look().await().atMost(PATIENCE);
        return tables.within(transaction, careful, () -> {
            List<List<Runnable>> steps = entries.stream().map(this::prepare).toList();
            for (int i = 0; i < entries.size(); i++) {
                engine.advanceTo(entries.get(i).at());
                steps.get(i).forEach(Runnable::run);
                effects.entries.add(entries.get(i));
                if (effects.bytes > MOST_EFFECT_BYTES || System.nanoTime() - start > LONGEST_NANOS) {
                    break;
                }
            }
            engine.settle();
            checkpoint();
            Effects done = effects;
            effects = new Effects();
            return done;
        });
    }

    /** All events are foreseen before the first is sent, so that the rows and the state that they need are fetched together. */
    private List<Runnable> prepare(Logs.Entry entry) {
        List<Runnable> steps = new ArrayList<>();
        Arrival.readEntry(entry.data(), (heading, query) -> {
            if (query.isPresent()) {
                return values -> steps.add(() -> retry(query.get(), heading, new Event(entry.at(), values)));
            }
            if (!heading.equals(headings.get(heading.origin()))) {
                return values -> steps.add(() -> sendRefitted(heading, new Event(entry.at(), values)));
            }
            Engine.Inlet inlet = engine.inlet(heading.origin());
            return values -> {
                inlet.foresee(values);
                steps.add(() -> inlet.send(values));
            };
        });
        return steps;
    }

    /** For an event that was accepted under another definition of its stream. */
    private void sendRefitted(Heading heading, Event event) {
        Object[] values;
        try {
            Heading present = headings.get(heading.origin());
            if (present == null) {
                throw new EventException("the worker has no stream " + heading.origin() + " any more");
            }
            values = heading.fit(event.values(), present.attributes());
        } catch (EventException misfit) {
            effects.add(new DeadLetter(
                    Stage.INBOX,
                    heading.origin(),
                    EventException.describe(misfit),
                    new StoredEvent(heading, event).encode()));
            return;
        }
        engine.inlet(heading.origin()).send(values);
    }

    /** The place is that of a dead letter: a query, or a sink of the epoch. */
    private void retry(String place, Heading heading, Event event) {
        Network.Entrance entrance;
        Object[] values;
        try {
            entrance = sinks.at(place, heading.origin())
                    .map(sink -> new Network.Entrance(
                            sink.stream().attributes(), fitted -> sinks.send(sink, fitted, effects)))
                    .or(() -> engine.entrance(place, heading.origin()))
                    .orElseThrow(() -> new EventException("it cannot be replayed, since " + place + " does not read "
                            + heading.origin() + " directly"));
            values = heading.fit(event.values(), entrance.attributes());
        } catch (EventException misfit) {
            fail(new Failure(place, heading.origin(), heading.attributes(), event, EventException.describe(misfit)));
            return;
        }
        entrance.target().accept(new Event(event.time(), values));
    }

    private void emit(StreamPlan stream, Event event) {
        effects.rows++;
        long turn = turns.merge(stream.name(), 1L, Long::sum) - 1;
        Answers.toRow(worker, stream, event, effects.replies::add, this::fail);
        sinks.emit(stream, event, turn, effects);
        for (Outlet outlet : worker.outlets()) {
            if (outlet.stream().name().equals(stream.name()) && outlet.takes(event, turn)) {
                effects.add(new Outbox.Addition(outlet.name(), new StoredEvent(Heading.of(stream), event).encode()));
            }
        }
    }

    private void fail(Failure failure) {
        if (!worker.responders().isEmpty()) {
            // The cause may quote a table's rows, which are not the sender's to see.
            Answers.toFailure(failure, "the worker's dead letters have the cause")
                    .ifPresent(effects.replies::add);
        }
        StoredEvent event = new StoredEvent(new Heading(failure.origin(), failure.attributes()), failure.event());
        effects.add(new DeadLetter(Stage.QUERY, failure.query(), failure.cause(), event.encode()));
    }

    private void checkpoint() {
        boolean perhapsOverLimit = storedBytes() > mostState
                && checkpointer.deltaBytes() > mostState / 8
                && engine.state().isChanged();
        effects.checkpoint =
                holdsStaleState || perhapsOverLimit ? Optional.of(checkpointer.snapshot()) : checkpointer.next();
        holdsStaleState = false;
    }
}
