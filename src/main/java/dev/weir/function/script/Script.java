package dev.weir.function.script;

import dev.weir.engine.event.EventException;
import dev.weir.engine.state.Clock;
import dev.weir.streamql.declaration.Type;
import org.graalvm.polyglot.PolyglotException;
import org.jspecify.annotations.Nullable;

/**
 * A JavaScript function at one place in one worker. Its sandbox is made at the first call, and again after
 * a call that had to be stopped. It is for one thread at a time.
 */
final class Script {
    private final String program;
    private final Clock clock;
    private final Type resultType;
    private @Nullable Sandbox sandbox;

    /** The program's value is a function of one array. */
    Script(String program, Clock clock, Type resultType) {
        this.program = program;
        this.clock = clock;
        this.resultType = resultType;
    }

    /** Throws {@link EventException} if the script fails, passes a limit or gives something unfit. */
    @Nullable
    Object call(@Nullable Object[] data) {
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
            result = running.call(clock.now(), data);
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
