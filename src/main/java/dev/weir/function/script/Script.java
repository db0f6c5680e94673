package dev.weir.function.script;

import dev.weir.engine.event.EventException;
import dev.weir.streamql.declaration.Type;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.graalvm.polyglot.PolyglotException;
import org.jspecify.annotations.Nullable;

/**
 * A JavaScript function at one place in one worker. Its sandbox is made at the first call, and again after
 * a call that had to be stopped. It is for one thread at a time.
 */
public final class Script {
    private final String program;
    private final LongSupplier clock;
    private final Type resultType;
    private @Nullable Sandbox sandbox;

    /** The program's value is a function of one array. The clock gives the milliseconds that its dates take as now. */
    public Script(String program, LongSupplier clock, Type resultType) {
        this.program = program;
        this.clock = clock;
        this.resultType = resultType;
    }

    /** Runs nothing. The program's lines are those of the written text, and may be followed by one that closes it. */
    public static Optional<String> syntaxError(String program, String written) {
        return Graal.syntaxError(program)
                .map(error -> "syntax error in line "
                        + Math.min(error.line(), (written + " ").lines().count()) + " of the script: "
                        + error.problem());
    }

    /** Throws {@link EventException} if the script fails, passes a limit or gives something unfit. */
    public @Nullable Object call(@Nullable Object[] data) {
        return Results.convert(Graal.<@Nullable Object>withLanguages(() -> run(data)), resultType);
    }

    private @Nullable Object run(@Nullable Object[] data) {
        if (sandbox == null) {
            sandbox = new Sandbox(program);
        }
        Sandbox running = sandbox;
        Watchdog.Watch watch = Watchdog.watch(running::stop);
        Object result = null;
        RuntimeException failure = null;
        try {
            result = running.call(clock.getAsLong(), data);
        } catch (RuntimeException thrown) {
            failure = thrown;
        } catch (StackOverflowError overflow) {
            failure = new EventException("the script overflowed its stack");
        } finally {
            watch.end();
        }
        String breach = watch.breach();
        if (breach != null) {
            sandbox = null;
            throw new EventException(breach);
        }
        if (failure instanceof PolyglotException thrown && (thrown.isInternalError() || thrown.isResourceExhausted())) {
            sandbox = null;
            running.stop();
        }
        if (failure != null) {
            throw new EventException(EventException.describe(failure));
        }
        return result;
    }
}
