package dev.weir.engine.window;

import static dev.weir.engine.library.Declaration.declare;
import static dev.weir.engine.window.WindowArguments.FIRST_START;
import static dev.weir.engine.window.WindowArguments.LENGTH;
import static dev.weir.engine.window.WindowArguments.REPLACES;
import static dev.weir.engine.window.WindowArguments.START;
import static dev.weir.engine.window.WindowArguments.TIME;
import static dev.weir.engine.window.WindowArguments.TIMEOUT;
import static dev.weir.engine.window.WindowArguments.TIMESTAMP;
import static dev.weir.engine.window.WindowArguments.UNLIMITED;
import static dev.weir.streamql.declaration.Signature.Trait.LASTING;
import static dev.weir.streamql.declaration.Signature.Trait.PERIODIC;
import static dev.weir.streamql.declaration.Signature.Trait.TUMBLING;
import static dev.weir.streamql.declaration.Signature.Trait.UNBOUNDED;
import static dev.weir.streamql.declaration.Signature.Trait.UNORDERED;

import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.engine.state.Scope;
import dev.weir.streamql.declaration.Parameter;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;

/** The declarations of the windows that hold one event for each key. */
final class UniqueWindows {
    private static final Parameter KEY = Parameter.any("key");
    private static final Parameter MORE = Parameter.any("more").repeated();

    static final List<Definition> ALL = List.of(
            declare("UNIQUE:EVER", "The latest event of each key.")
                    .takes(KEY, MORE)
                    .is(UNORDERED, UNBOUNDED)
                    .window(arguments ->
                            sliding(Evaluator.key(arguments.from(0)), false, UNLIMITED, OptionalLong.empty())),
            declare("UNIQUE:FIRST", "The first event of each key. Later ones are dropped.")
                    .takes(KEY, MORE)
                    .is(LASTING, UNBOUNDED)
                    .window(arguments ->
                            sliding(Evaluator.key(arguments.from(0)), true, UNLIMITED, OptionalLong.empty())),
            declare("UNIQUE:SLIDING_LENGTH", "The latest event of each of the last `length` keys.")
                    .alias("unique:length")
                    .takes(KEY, LENGTH)
                    .is(UNORDERED)
                    .window(arguments -> sliding(arguments.get(0), false, arguments.count(1, 1), OptionalLong.empty())),
            declare("UNIQUE:SLIDING_TIME", "The latest event of each key, within the last `time`.")
                    .alias("unique:time")
                    .takes(KEY, TIME)
                    .is(UNORDERED)
                    .window(arguments ->
                            sliding(arguments.get(0), false, UNLIMITED, OptionalLong.of(arguments.duration(1)))),
            declare("UNIQUE:TUMBLING_LENGTH", "Batches of `length` keys, with the latest event of each.")
                    .alias("unique:lengthBatch")
                    .takes(KEY, LENGTH)
                    .is(TUMBLING)
                    .window(arguments ->
                            WindowArguments.tumblingLength(batch(arguments, false), arguments.count(1, 1), false)),
            declare("UNIQUE:TUMBLING_FIRST", "Batches of `length` keys, with the first event of each.")
                    .alias("unique:firstLengthBatch")
                    .takes(KEY, LENGTH)
                    .is(TUMBLING)
                    .window(arguments ->
                            WindowArguments.tumblingLength(batch(arguments, true), arguments.count(1, 1), false)),
            declare("UNIQUE:TUMBLING_TIME", "Batches of `time`, with the latest event of each key.")
                    .alias("unique:timeBatch")
                    .takes(KEY, TIME, START.optional())
                    .is(TUMBLING, PERIODIC)
                    .window(arguments -> timed(arguments, false, WindowArguments.start(arguments, 2), UNLIMITED)),
            declare("UNIQUE:TUMBLING_FIRST_TIME", "Batches of `time`, with the first event of each key.")
                    .alias("unique:firstTimeBatch")
                    .takes(KEY, TIME, START.optional())
                    .is(TUMBLING, PERIODIC)
                    .window(arguments -> timed(arguments, true, WindowArguments.start(arguments, 2), UNLIMITED)),
            declare(
                            "UNIQUE:TUMBLING_TIME_LENGTH",
                            "Batches of `time` that close early at `length` keys, with the latest event of each.")
                    .alias("unique:timeLengthBatch")
                    .takes(KEY, TIME, START.optional(), LENGTH)
                    .is(TUMBLING)
                    .window(arguments -> timed(
                            arguments,
                            false,
                            arguments.size() > 3 ? WindowArguments.start(arguments, 2) : OptionalLong.empty(),
                            arguments.count(arguments.size() - 1, 1))),
            declare("UNIQUE:TUMBLING_EXTERNAL_TIME", "As `TUMBLING_EXTERNAL_TIME`, with the latest event of each key.")
                    .alias("unique:externalTimeBatch")
                    .takes(KEY, TIMESTAMP, TIME, FIRST_START, TIMEOUT, REPLACES)
                    .is(TUMBLING, PERIODIC)
                    .window(arguments -> WindowArguments.tumblingExternal(arguments, 1, batch(arguments, false))));

    private UniqueWindows() {}

    private static Function<Site, Window> sliding(
            Evaluator key, boolean keepsFirst, int mostEvents, OptionalLong duration) {
        UniqueSlidingWindow.Setting setting = new UniqueSlidingWindow.Setting(key, keepsFirst, mostEvents, duration);
        return site -> new UniqueSlidingWindow(site, setting);
    }

    private static Function<Scope, Batch> batch(Arguments arguments, boolean keepsFirst) {
        return Batch.ofUnique(arguments.get(0), keepsFirst);
    }

    private static Function<Site, Window> timed(
            Arguments arguments, boolean keepsFirst, OptionalLong start, int mostEvents) {
        return WindowArguments.tumblingTime(
                batch(arguments, keepsFirst), arguments.duration(1), start, mostEvents, false);
    }
}
