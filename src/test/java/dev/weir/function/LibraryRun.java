package dev.weir.function;

import static java.util.stream.Collectors.joining;

import dev.weir.engine.Engine;
import dev.weir.engine.Host;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Library;
import dev.weir.engine.table.MemoryTable;
import dev.weir.function.script.Scripts;
import dev.weir.streamql.check.Variables;
import dev.weir.streamql.check.WorkerChecker;
import dev.weir.streamql.declaration.Vocabulary;
import dev.weir.streamql.plan.WorkerPlan;
import dev.weir.testing.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Like {@link dev.weir.testing.Run}, for a library of the test's own. Events go to stream S, and rows come from Out. */
public final class LibraryRun {
    private final List<List<Object>> rows = new ArrayList<>();
    private final List<String> failures = new ArrayList<>();
    private final List<byte[]> checkpoints = new ArrayList<>();
    private final Library library;
    private final WorkerPlan plan;
    private Engine engine;

    public LibraryRun(List<Definition> definitions, String worker) {
        library = new Library(definitions, Scripts::function);
        plan = WorkerChecker.check(worker, new Vocabulary(library.signatures(), List.of()), Variables.NONE);
        engine = newEngine();
        engine.advanceTo(Run.START);
    }

    private Engine newEngine() {
        return new Engine(
                plan,
                library,
                new Host(
                        table -> new MemoryTable(),
                        Map.of("Out", event -> rows.add(Arrays.asList(event.values()))),
                        failure -> failures.add(failure.cause())));
    }

    /** Sends to the engine as it is, so that what it keeps in memory is there for the next event. */
    public LibraryRun send(Object... values) {
        engine.inlet("S").send(values);
        return this;
    }

    public LibraryRun at(long offset) {
        engine.advanceTo(Run.START + offset);
        return this;
    }

    public LibraryRun restart() {
        checkpoints.add(engine.state().delta());
        engine = newEngine();
        engine.state().restore(checkpoints);
        return this;
    }

    public int stateSize() {
        checkpoints.clear();
        checkpoints.add(engine.state().snapshot());
        return checkpoints.get(0).length;
    }

    public List<Object> firstColumn() {
        return rows.stream().map(row -> row.get(0)).toList();
    }

    public List<String> rows() {
        return rows.stream()
                .map(row -> row.stream().map(Values::text).collect(joining(",")))
                .toList();
    }

    public List<String> failures() {
        return failures;
    }
}
