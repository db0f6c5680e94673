package dev.weir.engine.window;

import dev.weir.engine.event.EventException;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.engine.state.Scope;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Type;
import java.util.OptionalLong;
import java.util.function.Function;

/** The parameters that several windows share, and how their arguments are read. */
final class WindowArguments {
    static final int UNLIMITED = Integer.MAX_VALUE;
    static final Parameter LENGTH = Parameter.of("length", Type.INT).constant();
    static final Parameter TIME = Parameter.of("time", Type.LONG).constant();
    static final Parameter START = Parameter.of("start", Type.LONG).constant();
    static final Parameter TIMESTAMP = Parameter.of("timestamp", Type.LONG);
    static final Parameter FIRST_START = Parameter.of("start", Type.LONG).optional();
    static final Parameter TIMEOUT =
            Parameter.of("timeout", Type.LONG).constant().optional();
    static final Parameter REPLACES =
            Parameter.of("replace.with.batchtime", Type.BOOL).constant().optional();

    private WindowArguments() {}

    static OptionalLong start(Arguments arguments, int index) {
        return index < arguments.size() ? OptionalLong.of(arguments.whole(index)) : OptionalLong.empty();
    }

    /** Fails an event whose timestamp is missing, or so far out that sums on it could overflow. */
    static Evaluator timestamp(Evaluator argument) {
        return event -> {
            Object value = argument.evaluate(event);
            if (value instanceof Long time && time > -Long.MAX_VALUE / 4 && time < Long.MAX_VALUE / 4) {
                return time;
            }
            throw new EventException("the window cannot place an event whose timestamp is " + value);
        };
    }

    /** From the timestamp at this index, and the arguments after it. */
    static Function<Site, Window> tumblingExternal(Arguments arguments, int first, Function<Scope, Batch> batch) {
        boolean replaces = arguments.size() > first + 4 && arguments.flag(first + 4);
        if (replaces && arguments.slot(first).isEmpty()) {
            throw arguments.invalid("only a timestamp that is a long attribute can be replaced");
        }
        TumblingExternalTimeWindow.Setting setting = new TumblingExternalTimeWindow.Setting(
                timestamp(arguments.get(first)),
                arguments.duration(first + 1),
                timestamp(arguments.get(arguments.size() > first + 2 ? first + 2 : first)),
                arguments.size() > first + 3 && arguments.whole(first + 3) != 0
                        ? OptionalLong.of(arguments.duration(first + 3))
                        : OptionalLong.empty(),
                replaces ? arguments.slot(first).getAsInt() : -1);
        return site -> new TumblingExternalTimeWindow(site, batch, setting);
    }

    static Function<Site, Window> tumblingTime(
            Function<Scope, Batch> batch, long time, OptionalLong start, int mostEvents, boolean streaming) {
        TumblingTimeWindow.Setting setting = new TumblingTimeWindow.Setting(time, start, mostEvents);
        return site -> new TumblingTimeWindow(site, batch, setting, streaming);
    }

    static Function<Site, Window> tumblingLength(Function<Scope, Batch> batch, int length, boolean streaming) {
        return site -> new TumblingLengthWindow(site, batch, length, streaming);
    }
}
