package dev.weir.runtime.trial;

import dev.weir.engine.Engine;
import dev.weir.engine.Host;
import dev.weir.engine.event.EventException;
import dev.weir.engine.query.Failure;
import dev.weir.engine.table.MemoryTable;
import dev.weir.engine.table.Table;
import dev.weir.format.EventFiles;
import dev.weir.format.FieldValues;
import dev.weir.function.Functions;
import dev.weir.runtime.definition.Worker;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.TablePlan;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One run of a worker on a virtual clock, which starts at the first time that it is given, or else at 0. */
public final class Trial {

    private final Worker worker;
    private final Host host;
    private Engine engine;

    /** With tables in memory. */
    public static Trial inMemory(Worker worker, Consumer<EmittedRow> rows, Consumer<Failure> failures) {
        return inMemory(worker, rows, failures, (priority, line) -> {});
    }

    /** The log takes a priority and a line. */
    public static Trial inMemory(
            Worker worker, Consumer<EmittedRow> rows, Consumer<Failure> failures, BiConsumer<String, String> log) {
        Map<String, Table> tables = new HashMap<>();
        return new Trial(
                worker,
                table -> tables.computeIfAbsent(table.name(), unused -> new MemoryTable()),
                rows,
                failures,
                log);
    }

    public Trial(
            Worker worker,
            Function<TablePlan, Table> tables,
            Consumer<EmittedRow> rows,
            Consumer<Failure> failures,
            BiConsumer<String, String> log) {
        this.worker = worker;
        this.host = new Host(
                tables,
                Host.listeningTo(
                        worker.plan().outputs(), (stream, event) -> rows.accept(new EmittedRow(now(), stream, event))),
                failures,
                log,
                OptionalLong.empty());
        this.engine = new Engine(worker.plan(), Functions.LIBRARY, host);
    }

    private long now() {
        return engine.state().clock().now();
    }

    public Engine engine() {
        return engine;
    }

    /** Drops all that is in the engine's memory, and goes on from these checkpoints, as after a crash. */
    public void restart(List<byte[]> checkpoints) {
        engine = new Engine(worker.plan(), Functions.LIBRARY, host);
        engine.state().restore(checkpoints);
    }

    /** Moves the clock to the line's time, and sends its event if it has one. Throws {@link TrialException}. */
    public void play(TestLine line) {
        engine.advanceTo(line.at().orElse(0));
        if (line.action() != TestLine.Action.SEND) {
            return;
        }
        StreamPlan stream = worker.input(line.stream())
                .orElseThrow(() -> new TrialException(
                        line.number(),
                        "there is no stream '" + line.stream() + "' to send to; "
                                + Spelling.advice(
                                        line.stream(),
                                        worker.inputs().stream()
                                                .map(StreamPlan::name)
                                                .toList())));
        engine.inlet(stream.name()).send(values(stream, line));
    }

    /** A test gives attributes by name, whatever the source maps. One that it leaves out is null. */
    private static @Nullable Object[] values(StreamPlan stream, TestLine line) {
        List<Attribute> attributes = stream.attributes();
        @Nullable Object[] values = new Object[attributes.size()];
        line.event().forEach((key, value) -> {
            String name = String.valueOf(key);
            int slot = Attribute.indexOf(attributes, name);
            if (slot < 0) {
                throw new TrialException(
                        line.number(),
                        "stream " + stream.name() + " has no attribute '" + name + "'; "
                                + Spelling.advice(name, Attribute.names(attributes)));
            }
            try {
                values[slot] = FieldValues.typed(value, attributes.get(slot).type());
            } catch (EventException misfit) {
                throw new TrialException(line.number(), "field '" + name + "': " + misfit.getMessage());
            }
        });
        return values;
    }

    /** Sends events at the present time, as from a file with no name. */
    public void send(StreamPlan stream, String text) {
        send(stream, "", text);
    }

    /** Sends the events of a file at the present time. Throws as {@link EventFiles#read} does. */
    public void send(StreamPlan stream, String fileName, String text) {
        List<@Nullable Object[]> events = EventFiles.read(stream, fileName, text);
        engine.advanceTo(0);
        events.forEach(engine.inlet(stream.name())::send);
    }
}
