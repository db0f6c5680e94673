package dev.weir.engine.window;

import static dev.weir.engine.library.Declaration.declare;
import static dev.weir.streamql.declaration.Signature.Trait.TUMBLING;

import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Type;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;

/** The declarations of the windows, each under its version 2 name and its older name. */
public final class Windows {
    static final Parameter LENGTH = Parameter.of("length", Type.INT).constant();
    static final Parameter TIME = Parameter.of("time", Type.LONG).constant();
    static final Parameter START = Parameter.of("start", Type.LONG).constant();
    static final Parameter STREAMING =
            Parameter.of("current.event", Type.BOOL).constant().orElse(false);

    public static final List<Definition> ALL = List.of(
            declare("SLIDING_LENGTH", "The last `length` events.")
                    .alias("length")
                    .takes(LENGTH)
                    .window(arguments -> {
                        int length = arguments.count(0, 0);
                        return site -> new SlidingLengthWindow(site, length);
                    }),
            declare("SLIDING_TIME", "The events of the last `time`.")
                    .alias("time")
                    .takes(TIME)
                    .window(arguments -> {
                        long time = arguments.duration(0);
                        return site -> new SlidingTimeWindow(site, time, Integer.MAX_VALUE);
                    }),
            declare("SLIDING_TIME_LENGTH", "The events of the last `time`, and at most `length` of them.")
                    .alias("timeLength")
                    .takes(TIME, LENGTH)
                    .window(arguments -> {
                        long time = arguments.duration(0);
                        int length = arguments.count(1, 1);
                        return site -> new SlidingTimeWindow(site, time, length);
                    }),
            declare(
                            "TUMBLING_LENGTH",
                            "Batches of `length` events. With `current.event`, each event is passed on as it comes.")
                    .alias("lengthBatch")
                    .takes(LENGTH, STREAMING)
                    .is(TUMBLING)
                    .window(arguments -> {
                        int length = arguments.count(0, 0);
                        return site -> new TumblingLengthWindow(site, length, arguments.flag(1));
                    }),
            declare(
                            "TUMBLING_TIME",
                            "Batches of `time`, counted from the first event. With `current.event`, each event is passed on as it comes.")
                    .alias("timeBatch")
                    .takes(TIME, STREAMING)
                    .is(TUMBLING)
                    .window(arguments -> tumblingTime(arguments.duration(0), OptionalLong.empty(), arguments.flag(1))),
            declare(
                            "TUMBLING_TIME",
                            "Batches of `time` in step with `start`, in milliseconds since 1970: 0 gives whole minutes or hours.")
                    .alias("timeBatch")
                    .takes(TIME, START, STREAMING)
                    .is(TUMBLING)
                    .window(arguments -> tumblingTime(
                            arguments.duration(0), OptionalLong.of(arguments.whole(1)), arguments.flag(2))));

    private Windows() {}

    private static Function<Site, Window> tumblingTime(long time, OptionalLong start, boolean streaming) {
        return site -> new TumblingTimeWindow(site, time, start, streaming);
    }
}
