package dev.weir.runtime.epoch;

import dev.weir.connector.stream.DatabaseSink;
import dev.weir.connector.stream.EpochSink;
import dev.weir.connector.stream.StreamSink;
import dev.weir.engine.event.Event;
import dev.weir.engine.event.EventException;
import dev.weir.runtime.definition.Outlet;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.inbox.Arrival;
import dev.weir.runtime.inbox.Heading;
import dev.weir.runtime.inbox.StoredEvent;
import dev.weir.runtime.stream.Downstream;
import dev.weir.runtime.stream.StreamMessage;
import dev.weir.runtime.table.PostgresTables;
import dev.weir.store.worker.DeadLetters.DeadLetter;
import dev.weir.store.worker.DeadLetters.Stage;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.StreamPlan;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A worker's sinks into streams and collections, which commit with its epochs. */
final class EpochSinks {
    /** Comes before a sink's name as the place of a dead letter, which is then replayed to that sink alone. */
    private static final String PLACE = "sink ";

    /** What a document takes in memory for each field, roughly. */
    private static final int FIELD_BYTES = 32;

    private final Worker worker;
    private final PostgresTables tables;
    private final Downstream downstream;
    private final Map<String, List<EpochSink>> byStream;
    private final Map<String, String> fixedTargets = new HashMap<>();

    EpochSinks(Worker worker, PostgresTables tables, Downstream downstream) {
        this.worker = worker;
        this.tables = tables;
        this.downstream = downstream;
        this.byStream = EpochSink.allOf(worker.plan()).stream()
                .collect(Collectors.groupingBy(sink -> sink.stream().name()));
        for (StreamSink sink : EpochSink.allOf(worker.plan(), StreamSink.class)) {
            sink.fixedTarget().ifPresent(target -> fixedTargets.put(sink.name(), target));
        }
    }

    /** The turn counts the stream's events. */
    void emit(StreamPlan stream, Event event, long turn, Effects effects) {
        for (EpochSink sink : byStream.getOrDefault(stream.name(), List.of())) {
            if (Outlet.takes(sink.endpoint().share(), event, turn)) {
                send(sink, event, effects);
            }
        }
    }

    /** The sink that a dead letter of this stream names as its place. */
    Optional<EpochSink> at(String place, String stream) {
        return byStream.getOrDefault(stream, List.of()).stream()
                .filter(sink -> place.equals(PLACE + sink.name()))
                .findFirst();
    }

    /** An event that the sink cannot take fails alone. */
    void send(EpochSink sink, Event event, Effects effects) {
        try {
            if (sink instanceof StreamSink publisher) {
                publish(publisher, event.values(), effects);
            } else if (sink instanceof DatabaseSink database) {
                tables.store(database, database.document(event.values()));
                effects.bytes += (long) FIELD_BYTES * event.values().length;
            }
        } catch (EventException unfit) {
            giveUp(sink, event, EventException.describe(unfit), effects);
        }
    }

    private void publish(StreamSink sink, @Nullable Object[] values, Effects effects) {
        String fixed = fixedTargets.get(sink.name());
        String target = fixed == null ? sink.target(values) : fixed;
        if (downstream.wants(target)) {
            effects.add(target, StreamMessage.of(sink.writer().bytes(values), sink.key(values), worker.name()));
        }
    }

    private void giveUp(EpochSink sink, Event event, String cause, Effects effects) {
        StreamPlan stream = sink.stream();
        Optional<StreamPlan> faults = worker.plan().stream(StreamPlan.faultsOf(stream.name()))
                .filter(found -> sink.endpoint().onError() == ErrorAction.STREAM
                        && worker.plan().isRead(found.name()));
        if (faults.isPresent()) {
            Event fault = event.with(stream.attributes().size(), new Object[] {cause});
            effects.faults.add(new Arrival(Heading.of(faults.get()), Collections.singletonList(fault.values())));
        } else {
            effects.add(new DeadLetter(
                    Stage.QUERY, PLACE + sink.name(), cause, new StoredEvent(Heading.of(stream), event).encode()));
        }
    }
}
