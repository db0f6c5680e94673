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
import static dev.weir.streamql.declaration.Signature.Trait.CONDITIONAL;
import static dev.weir.streamql.declaration.Signature.Trait.LASTING;
import static dev.weir.streamql.declaration.Signature.Trait.PERIODIC;
import static dev.weir.streamql.declaration.Signature.Trait.TUMBLING;
import static dev.weir.streamql.declaration.Signature.Trait.UNORDERED;

import dev.weir.engine.event.EventException;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Window;
import dev.weir.engine.library.WindowCondition;
import dev.weir.engine.state.Schedule;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;

/** The declarations of the windows, each under its version 2 name and its older name. */
public final class Windows {
    private static final Parameter STREAMING =
            Parameter.of("current.event", Type.BOOL).constant().orElse(false);
    private static final Parameter CONDITION =
            Parameter.of("condition", Type.STRING).constant();
    private static final Parameter INCLUDES =
            Parameter.of("include.trigger", Type.BOOL).constant();

    private static final List<Definition> SLIDING = List.of(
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
                    .window(arguments -> slidingTime(arguments.duration(0), UNLIMITED)),
            declare("SLIDING_TIME_LENGTH", "The events of the last `time`, and at most `length` of them.")
                    .alias("timeLength")
                    .takes(TIME, LENGTH)
                    .window(arguments -> slidingTime(arguments.duration(0), arguments.count(1, 1))),
            declare("SLIDING_EXTERNAL_TIME", "The events whose `timestamp` is within `time` of the latest event's.")
                    .alias("externalTime")
                    .takes(TIMESTAMP, TIME)
                    .window(arguments -> {
                        long time = arguments.duration(1);
                        return site ->
                                new SlidingExternalTimeWindow(site, WindowArguments.timestamp(arguments.get(0)), time);
                    }),
            declare(
                            "SLIDING_EXPRESSION",
                            "The latest events that together meet the condition, which may use aggregates, `first.x`, `last.x` and `eventTimestamp(first)`.")
                    .alias("expression")
                    .takes(CONDITION)
                    .is(CONDITIONAL)
                    .window(arguments ->
                            site -> new SlidingExpressionWindow(site, (WindowCondition) arguments.get(0))));

    private static final List<Definition> BATCHED = List.of(
            declare(
                            "TUMBLING_LENGTH",
                            "Batches of `length` events. With `current.event`, each event is passed on as it comes.")
                    .alias("lengthBatch")
                    .takes(LENGTH, STREAMING)
                    .is(TUMBLING)
                    .window(arguments ->
                            WindowArguments.tumblingLength(Batch::ofAll, arguments.count(0, 0), arguments.flag(1))),
            declare("TUMBLING_TIME", "Batches of `time`, counted from the first event.")
                    .alias("timeBatch")
                    .takes(TIME, STREAMING)
                    .is(TUMBLING, PERIODIC)
                    .window(arguments -> WindowArguments.tumblingTime(
                            Batch::ofAll, arguments.duration(0), OptionalLong.empty(), UNLIMITED, arguments.flag(1))),
            declare(
                            "TUMBLING_TIME",
                            "Batches of `time` in step with `start`, in milliseconds since 1970: 0 gives whole minutes or hours.")
                    .alias("timeBatch")
                    .takes(TIME, START, STREAMING)
                    .is(TUMBLING, PERIODIC)
                    .window(arguments -> WindowArguments.tumblingTime(
                            Batch::ofAll,
                            arguments.duration(0),
                            WindowArguments.start(arguments, 1),
                            UNLIMITED,
                            arguments.flag(2))),
            declare(
                            "TUMBLING_EXTERNAL_TIME",
                            "Batches of `time` by `timestamp`, in step with the first event's `start`. A later event closes a batch. Every `timeout`, a batch that has grown is passed on as it is so far.")
                    .alias("externalTimeBatch")
                    .takes(TIMESTAMP, TIME, FIRST_START, TIMEOUT, REPLACES)
                    .is(TUMBLING, PERIODIC)
                    .window(arguments -> WindowArguments.tumblingExternal(arguments, 0, Batch::ofAll)),
            declare(
                            "TUMBLING_EXPRESSION",
                            "Batches that last while the condition holds. The event that breaks it starts the next.")
                    .takes(CONDITION, STREAMING)
                    .is(TUMBLING, CONDITIONAL)
                    .window(arguments -> tumblingExpression(arguments, false, arguments.flag(1))),
            declare(
                            "TUMBLING_EXPRESSION",
                            "The same, where with `include.trigger` that event ends the batch. The older name takes `include.trigger` second in every form.")
                    .alias("expressionBatch")
                    .takes(CONDITION, INCLUDES.orElse(false), STREAMING)
                    .is(TUMBLING, CONDITIONAL)
                    .window(arguments -> tumblingExpression(arguments, arguments.flag(1), arguments.flag(2))),
            declare("TUMBLING", "Each batch that arrives, in parts of `length` events if that is not 0.")
                    .alias("batch")
                    .takes(LENGTH.orElse(0))
                    .is(TUMBLING)
                    .window(arguments -> {
                        int length = arguments.count(0, 0);
                        return site -> new ArrivalWindow(site, length == 0 ? UNLIMITED : length);
                    }),
            declare("CRON", "Batches that close on a Quartz cron schedule, in UTC.")
                    .takes(Parameter.of("schedule", Type.STRING).constant())
                    .is(TUMBLING)
                    .window(Windows::cron));

    private static final List<Definition> OTHERS = List.of(
            declare(
                            "SESSION",
                            "For each `key`, the events with at most `gap` between them. They expire `latency` after the gap has passed.")
                    .takes(
                            Parameter.of("gap", Type.LONG).constant(),
                            Parameter.any("key").optional(),
                            Parameter.of("latency", Type.LONG).constant().optional())
                    .is(UNORDERED)
                    .window(Windows::session),
            declare(
                            "SORT",
                            "The first `length` events in the order of the keys. Each key may be followed by 'asc' or 'desc'.")
                    .takes(LENGTH, Parameter.any("key"), Parameter.any("more").repeated())
                    .is(UNORDERED)
                    .window(Windows::sort),
            declare("DELAY", "Each event, `time` later.")
                    .takes(TIME)
                    .is(LASTING)
                    .window(arguments -> {
                        long time = arguments.duration(0);
                        return site -> new DelayWindow(site, time);
                    }));

    public static final List<Definition> ALL = Stream.of(SLIDING, BATCHED, OTHERS, UniqueWindows.ALL)
            .flatMap(List::stream)
            .toList();

    private Windows() {}

    private static Function<Site, Window> slidingTime(long time, int mostEvents) {
        return site -> new SlidingTimeWindow(site, time, mostEvents);
    }

    private static Function<Site, Window> tumblingExpression(
            Arguments arguments, boolean includesBreaker, boolean streaming) {
        return site ->
                new TumblingExpressionWindow(site, (WindowCondition) arguments.get(0), includesBreaker, streaming);
    }

    private static Function<Site, Window> cron(Arguments arguments) {
        try {
            Schedule schedule = Schedule.cron(arguments.text(0));
            return site -> new CronWindow(site, schedule);
        } catch (IllegalArgumentException malformed) {
            throw arguments.invalid(EventException.describe(malformed));
        }
    }

    private static Function<Site, Window> session(Arguments arguments) {
        long gap = arguments.duration(0);
        long latency = arguments.size() > 2 ? arguments.whole(2) : 0;
        if (latency < 0 || latency > gap) {
            throw arguments.invalid("the latency must be from 0 to the gap");
        }
        Evaluator key = arguments.size() > 1 ? arguments.get(1) : event -> null;
        return site -> new SessionWindow(site, key, gap, latency);
    }

    private static Function<Site, Window> sort(Arguments arguments) {
        int length = arguments.count(0, 1);
        List<Evaluator> keys = new ArrayList<>();
        List<Boolean> descending = new ArrayList<>();
        for (int i = 1; i < arguments.size(); i++) {
            String word = arguments
                    .literal(i)
                    .map(value -> value.toString().toLowerCase(Locale.ROOT))
                    .orElse(null);
            if (word == null && arguments.type(i) != Type.OBJECT) {
                keys.add(arguments.get(i));
                descending.add(false);
            } else if (word != null
                    && word.matches("asc|desc")
                    && arguments.literal(i - 1).isEmpty()) {
                descending.set(descending.size() - 1, word.equals("desc"));
            } else {
                throw arguments.invalid(
                        "each key is a number, a string or a bool of the event, and may be followed by 'asc' or 'desc'");
            }
        }
        return site -> new SortWindow(site, length, keys.toArray(Evaluator[]::new), descending);
    }
}
