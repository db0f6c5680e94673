package dev.weir.testing;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.engine.event.Values;
import dev.weir.engine.query.Failure;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.trial.EmittedRow;
import dev.weir.runtime.trial.Trial;
import dev.weir.streamql.check.Variables;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.SourceText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A worker on a virtual clock, for tests. After every step its state is written and loaded into a new
 * engine, so each test also proves that the state survives.
 */
public final class Run {
    /** 2026-01-01T00:00:00Z. */
    public static final long START = 1_767_225_600_000L;

    private final List<EmittedRow> rows = new ArrayList<>();
    private final List<Failure> failures = new ArrayList<>();
    private final List<byte[]> checkpoints = new ArrayList<>();
    private final Trial trial;

    private Run(Worker worker) {
        trial = Trial.inMemory(worker, rows::add, failures::add);
        at(0);
    }

    public static Run of(String worker) {
        return new Run(compile(worker));
    }

    public static Worker compile(String text) {
        SourceText source = new SourceText("test.sql", text);
        try {
            return Worker.compile(source, "test", Variables.NONE);
        } catch (InvalidWorkerException invalid) {
            throw new AssertionError(source.show(invalid.errors()));
        }
    }

    /** The errors of a worker that must have some. */
    public static List<Diagnostic> errors(String text) {
        try {
            Worker.compile(new SourceText("test.sql", text), "test", Variables.NONE);
        } catch (InvalidWorkerException invalid) {
            return invalid.errors();
        }
        throw new AssertionError("the worker is valid: " + text);
    }

    /** A run that selects one expression from one event. Its stream has a null of each type: nothing, noInt, noDouble and so on. */
    public static Run select(String expression) {
        return of("CREATE STREAM S (nothing object, noInt int, noLong long, noFloat float, noDouble double, noBool bool, noString string);"
                        + "INSERT INTO Out SELECT " + expression + " AS value FROM S")
                .send("S", new Object[7]);
    }

    public static Object evaluate(String expression) {
        return select(expression).column("value").get(0);
    }

    /** Moves the clock to so many milliseconds after {@link #START}. */
    public Run at(long offset) {
        trial.engine().advanceTo(START + offset);
        return restart();
    }

    /** The values must be of the attributes' own Java types. */
    public Run send(String stream, Object... values) {
        trial.engine().inlet(stream).send(values);
        return restart();
    }

    private Run restart() {
        trial.engine().settle();
        if (checkpoints.size() == 5) {
            checkpoints.clear();
            checkpoints.add(trial.engine().state().snapshot());
        } else {
            checkpoints.add(trial.engine().state().delta());
        }
        trial.restart(checkpoints);
        return this;
    }

    /** One attribute of all rows so far. No event may have failed. */
    public List<Object> column(String name) {
        assertThat(failures()).isEmpty();
        return rows.stream().map(row -> row.fields().get(name)).toList();
    }

    /** All rows so far, each as its values between commas. */
    public List<String> rows() {
        return rows.stream().map(Run::values).toList();
    }

    public List<String> rows(String stream) {
        return rows.stream()
                .filter(row -> row.stream().name().equals(stream))
                .map(Run::values)
                .toList();
    }

    /** Each row with its time after {@link #START} before it, as in "15: a,1". */
    public List<String> timedRows() {
        return rows.stream().map(row -> (row.at() - START) + ": " + values(row)).toList();
    }

    public List<String> timedRows(String stream) {
        return rows.stream()
                .filter(row -> row.stream().name().equals(stream))
                .map(row -> (row.at() - START) + ": " + values(row))
                .toList();
    }

    /** When the engine next needs the time, in milliseconds after {@link #START}. */
    public long nextDue() {
        return trial.engine().nextDue() - START;
    }

    /** The cause of each failed event. */
    public List<String> failures() {
        return failures.stream().map(Failure::cause).toList();
    }

    private static String values(EmittedRow row) {
        return Arrays.stream(row.event().values()).map(Values::text).collect(joining(","));
    }
}
