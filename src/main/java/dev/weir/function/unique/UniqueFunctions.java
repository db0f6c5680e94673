package dev.weir.function.unique;

import static dev.weir.engine.library.Declaration.declare;

import dev.weir.engine.event.Operator;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Site;
import dev.weir.function.operator.Outcome;
import dev.weir.function.operator.StatefulFunction;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Type;
import java.util.List;
import java.util.function.Function;

/** The declarations of {@code unique:deduplicate}, which is written both as a stream function and as a window. */
public final class UniqueFunctions {
    static final String NAME = "unique:deduplicate";

    private static final Parameter KEY =
            Parameter.of("unique.key", Type.INT, Type.LONG, Type.FLOAT, Type.DOUBLE, Type.BOOL, Type.STRING);
    private static final Parameter INTERVAL =
            Parameter.of("time.interval", Type.LONG).constant();

    public static final List<Definition> ALL = List.of(
            declare(NAME, "Drops an event if one with the same key was passed on less than `time.interval` ago.")
                    .takes(KEY, INTERVAL)
                    .stream(UniqueFunctions::deduplicate),
            declare(
                            NAME,
                            "The first event of each key, for `time.interval`. Others with that key are dropped meanwhile.")
                    .takes(KEY, INTERVAL)
                    .window(arguments -> {
                        long interval = arguments.duration(1);
                        return site -> new DeduplicatingWindow(site, arguments.get(0), interval);
                    }));

    private UniqueFunctions() {}

    private static Function<Site, Operator> deduplicate(Arguments arguments) {
        Evaluator key = arguments.get(0);
        long interval = arguments.duration(1);
        return site -> {
            RecentKeys keys = new RecentKeys(site.scope(), interval, count -> {});
            return new StatefulFunction(
                    site, NAME, 0, event -> keys.add(key.evaluate(event)) ? Outcome.PASSED : Outcome.DROPPED);
        };
    }
}
