package dev.weir.function.context;

import static dev.weir.engine.library.Declaration.declare;
import static dev.weir.streamql.declaration.Signature.Trait.CACHED;
import static dev.weir.streamql.declaration.Signature.Trait.REMEMBERING;
import static dev.weir.streamql.declaration.Signature.Trait.VOLATILE;

import dev.weir.engine.event.EventException;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.state.Clock;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.Timer;
import dev.weir.engine.state.ValueState;
import dev.weir.engine.table.StoredRow;
import dev.weir.engine.table.TableAccess;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.Probe;
import dev.weir.streamql.plan.TablePlan;
import dev.weir.streamql.plan.Timestamps;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Text by key: for ever in a table that all workers share, or for a while in one worker's state. Both commit with the epoch. */
public final class CacheFunctions {
    private static final Parameter KEY = Parameter.of("key", Type.STRING);
    private static final Parameter VALUE = Parameter.of("value", Type.STRING);
    private static final Probe BY_KEY = Probe.equalTo(List.of(0));

    /** Macrometa's answer to a change. */
    private static final String DONE = "true";

    public static final List<Definition> ALL = List.of(
            shared(
                    "get",
                    "The value under the key in the cache that all workers share, or null.",
                    Type.STRING,
                    CacheFunctions::get,
                    KEY),
            shared(
                    "put",
                    "Stores the value under the key, and gives 'true'.",
                    Type.STRING,
                    CacheFunctions::put,
                    KEY,
                    VALUE),
            shared(
                    "delete",
                    "Removes the key, and gives 'true' if it was there and 'false' if not.",
                    Type.STRING,
                    (table, values) -> {
                        List<StoredRow> rows = rows(table, values[0]);
                        table.delete(rows);
                        return String.valueOf(!rows.isEmpty());
                    },
                    KEY),
            shared("count", "The number of keys.", Type.LONG, (table, values) ->
                    (long) table.find(Probe.SCAN, List.of()).size()),
            shared("purge", "Removes every key, and gives 'true'.", Type.STRING, (table, values) -> {
                table.deleteWithin(Probe.SCAN, List.of());
                return DONE;
            }),
            declare("memcache:get", "The value under the key in this worker's own cache, or null.")
                    .takes(KEY)
                    .returns(Type.STRING)
                    .is(VOLATILE, REMEMBERING)
                    .scalar(arguments -> {
                        Expiring cache = arguments.shared("memcache", Expiring::new);
                        return event -> cache.get(arguments.get(0).evaluate(event));
                    }),
            declare("memcache:put", "Stores the value under the key for `ttl` milliseconds, and gives 'true'.")
                    .takes(KEY, VALUE, Parameter.of("ttl", Type.LONG).orElse(5000L))
                    .returns(Type.STRING)
                    .is(VOLATILE, REMEMBERING)
                    .scalar(arguments -> {
                        Expiring cache = arguments.shared("memcache", Expiring::new);
                        Evaluator[] operands = arguments.from(0);
                        return event -> cache.put(Evaluator.evaluateAll(operands, event));
                    }));

    private interface Operation {
        @Nullable
        Object apply(TableAccess table, @Nullable Object[] values);
    }

    private CacheFunctions() {}

    private static Definition shared(
            String name, String description, Type result, Operation operation, Parameter... parameters) {
        return declare("cache:" + name, description)
                .takes(parameters)
                .returns(result)
                .is(VOLATILE, CACHED)
                .scalar(arguments -> {
                    TableAccess table = arguments.table(TablePlan.CACHE);
                    Evaluator[] operands = arguments.from(0);
                    return event -> operation.apply(table, Evaluator.evaluateAll(operands, event));
                });
    }

    private static List<StoredRow> rows(TableAccess table, @Nullable Object key) {
        return key == null ? List.of() : table.find(BY_KEY, List.of(key));
    }

    private static @Nullable Object get(TableAccess table, @Nullable Object[] values) {
        return rows(table, values[0]).stream()
                .findFirst()
                .map(row -> row.values()[1])
                .orElse(null);
    }

    private static Object put(TableAccess table, @Nullable Object[] values) {
        rows(table, requireKey(values[0])).stream()
                .findFirst()
                .ifPresentOrElse(row -> table.update(Map.of(row, values)), () -> table.insert(values));
        return DONE;
    }

    private static Object requireKey(@Nullable Object key) {
        if (key == null) {
            throw new EventException("the key is null");
        }
        return key;
    }

    private static final class Expiring {
        private record Entry(ValueState<Object> value, Timer end) {}

        private final Clock clock;
        private final MapState<Entry> entries;

        Expiring(Scope scope) {
            this.clock = scope.clock();
            this.entries = scope.keyedMap((key, own) -> new Entry(own.value(), own.timer(() -> forget(key))));
        }

        private void forget(@Nullable Object key) {
            entries.remove(key);
        }

        @Nullable
        Object get(@Nullable Object key) {
            Entry entry = entries.find(key);
            return entry == null ? null : entry.value().get();
        }

        Object put(@Nullable Object[] values) {
            if (!(values[2] instanceof Long ttl) || ttl < 1 || ttl > Timestamps.END) {
                throw new EventException("the ttl must be a positive number of milliseconds, but it is " + values[2]);
            }
            Entry entry = entries.obtain(requireKey(values[0]));
            entry.value().set(values[1]);
            entry.end().set(clock.now() + ttl);
            return DONE;
        }
    }
}
