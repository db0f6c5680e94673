package dev.weir.function.reorder;

import static dev.weir.engine.library.Declaration.declare;
import static dev.weir.streamql.declaration.Signature.Trait.UNORDERED;

import dev.weir.engine.event.Operator;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Site;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Type;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;

/** The declarations of the reorder namespace. */
public final class ReorderFunctions {
    private static final String KSLACK = "reorder:kslack";
    private static final String AKSLACK = "reorder:akslack";
    private static final long LEAST_BATCH = 15;
    private static final long MOST_BATCH = 1_000_000;

    private static final Parameter TIMESTAMP = Parameter.of("timestamp", Type.LONG);
    private static final Parameter TIMEOUT =
            Parameter.of("timeout", Type.LONG).constant().orElse(-1L);
    private static final Parameter MAX_K =
            Parameter.of("max.k", Type.LONG).constant().orElse(Long.MAX_VALUE);
    private static final Parameter DISCARD =
            Parameter.of("discard.late.arrival", Type.BOOL).constant();

    public static final List<Definition> ALL = List.of(
            declare(
                    KSLACK,
                    "Sorts events by `timestamp`, holding each for the longest delay seen so far, up to `max.k`, or until `timeout` has passed on the worker's clock.")
                    .takes(TIMESTAMP, TIMEOUT, MAX_K, DISCARD.orElse(false))
                    .is(UNORDERED)
                    .stream(arguments ->
                    kslack(arguments, timeout(arguments, 1), mostSlack(arguments, 2), arguments.flag(3))),
            declare(KSLACK, "Sorts events by `timestamp`, and can drop those that come too late to be put in order.")
                    .takes(TIMESTAMP, DISCARD)
                    .is(UNORDERED)
                    .stream(arguments -> kslack(arguments, OptionalLong.empty(), Long.MAX_VALUE, arguments.flag(1))),
            declare(
                    KSLACK,
                    "Sorts events by `timestamp`, holding none past `timeout`, and can drop those that come too late to be put in order.")
                    .takes(TIMESTAMP, Parameter.of("timeout", Type.LONG).constant(), DISCARD)
                    .is(UNORDERED)
                    .stream(arguments -> kslack(arguments, timeout(arguments, 1), Long.MAX_VALUE, arguments.flag(2))),
            declare(
                    AKSLACK,
                    "Like `reorder:kslack`, but after each batch it cuts the wait to what keeps a sum of `correlation.field` within `error.threshold`.")
                    .takes(
                            TIMESTAMP,
                            Parameter.number("correlation.field"),
                            Parameter.of("batch.size", Type.LONG).constant().orElse(10_000L),
                            TIMEOUT,
                            MAX_K,
                            DISCARD.orElse(false),
                            Parameter.of("error.threshold", Type.DOUBLE)
                                    .constant()
                                    .orElse(0.03),
                            Parameter.of("confidence.level", Type.DOUBLE)
                                    .constant()
                                    .orElse(0.95))
                    .is(UNORDERED)
                    .stream(ReorderFunctions::akslack));

    private ReorderFunctions() {}

    private static Function<Site, Operator> kslack(
            Arguments arguments, OptionalLong timeout, long mostSlack, boolean discardsLate) {
        Reordering.Rules rules = new Reordering.Rules(KSLACK, arguments.get(0), timeout, mostSlack, discardsLate);
        return site -> new Reordering(site, rules, new LongestDelay(site.scope()));
    }

    private static Function<Site, Operator> akslack(Arguments arguments) {
        long batch = arguments.whole(2);
        if (batch < LEAST_BATCH || batch > MOST_BATCH) {
            throw arguments.invalid("batch.size must be from " + LEAST_BATCH + " to " + MOST_BATCH);
        }
        Reordering.Rules rules = new Reordering.Rules(
                AKSLACK, arguments.get(0), timeout(arguments, 3), mostSlack(arguments, 4), arguments.flag(5));
        AdaptiveSlack.Goal goal = new AdaptiveSlack.Goal(
                arguments.get(1),
                (int) batch,
                fraction(arguments, 6, "error.threshold"),
                fraction(arguments, 7, "confidence.level"));
        return site -> new Reordering(site, rules, new AdaptiveSlack(site.scope(), goal));
    }

    private static OptionalLong timeout(Arguments arguments, int index) {
        return arguments.whole(index) == -1 ? OptionalLong.empty() : OptionalLong.of(arguments.duration(index));
    }

    private static long mostSlack(Arguments arguments, int index) {
        if (arguments.whole(index) < 0) {
            throw arguments.invalid("max.k must not be negative");
        }
        return arguments.whole(index);
    }

    private static double fraction(Arguments arguments, int index, String name) {
        double value = (Double) arguments.literal(index).orElseThrow();
        if (value <= 0 || value >= 1) {
            throw arguments.invalid(name + " must be above 0 and below 1");
        }
        return value;
    }
}
