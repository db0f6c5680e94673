package dev.weir.engine;

import dev.weir.engine.event.Event;
import dev.weir.engine.query.Failure;
import dev.weir.engine.table.Table;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.TablePlan;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * What an engine needs from whoever runs it. All of it is called on the thread that drives the engine.
 *
 * @param tables asked once for each table
 * @param listeners what takes the events of a stream, by the stream's name
 * @param failures takes each event that failed and went to no fault stream
 * @param log takes a priority, such as INFO, and a line
 * @param activation present for a worker in the service, whose clock can miss time. It changes each time
 *     that the worker is activated or updated.
 */
public record Host(
        Function<TablePlan, Table> tables,
        Map<String, Consumer<Event>> listeners,
        Consumer<Failure> failures,
        BiConsumer<String, String> log,
        OptionalLong activation) {
    /** For a virtual clock, with no log. */
    public Host(Function<TablePlan, Table> tables, Map<String, Consumer<Event>> listeners, Consumer<Failure> failures) {
        this(tables, listeners, failures, (priority, line) -> {}, OptionalLong.empty());
    }

    public static Map<String, Consumer<Event>> listeningTo(
            List<StreamPlan> streams, BiConsumer<StreamPlan, Event> listener) {
        return streams.stream()
                .collect(Collectors.toMap(StreamPlan::name, stream -> event -> listener.accept(stream, event)));
    }
}
