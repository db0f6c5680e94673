package dev.weir.function.script;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.Source;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/** One context, and the way of values into it. All but {@link #stop} must run in {@link Graal#withLanguages}. */
final class Sandbox {
    /** Globals are no part of a checkpoint, so each call starts without those that earlier calls made. */
    private static final Source PRELUDE = Graal.source("""
            (() => {
              const global = globalThis, { keys, defineProperty } = Object, { construct } = Reflect, RealDate = Date;
              let now = 0;
              RealDate.now = () => now;
              global.Date = RealDate.prototype.constructor = new Proxy(RealDate, {
                construct: (target, given, made) => construct(target, given.length ? given : [now], made),
                apply: () => new RealDate(now).toString(),
              });
              return {
                list: (...items) => items,
                object: (...parts) => {
                  const object = {};
                  for (let i = 0; i < parts.length; i += 2) {
                    defineProperty(object, parts[i],
                      { value: parts[i + 1], writable: true, enumerable: true, configurable: true });
                  }
                  return object;
                },
                call: (body, time, data) => {
                  const left = keys(global);
                  for (let i = 0; i < left.length; i++) delete global[left[i]];
                  now = time;
                  return body(data);
                },
              };
            })()
            """);

    private final Context context;
    private final Source program;
    private final Value list;
    private final Value object;
    private final Value call;
    private @Nullable Value body;

    Sandbox(String program) {
        this.context = Graal.newContext();
        this.program = Graal.source(program);
        Value prelude = context.eval(PRELUDE);
        this.list = prelude.getMember("list");
        this.object = prelude.getMember("object");
        this.call = prelude.getMember("call");
    }

    /** Gives a plain value. Any part of this can run the user's code, even the reading of the result. */
    @Nullable
    Object call(long now, @Nullable Object[] data) {
        if (body == null) {
            body = context.eval(program);
        }
        return Results.read(call.execute(body, (double) now, imported(Arrays.asList(data), 0)));
    }

    /** Ends any call, in a way that no script can catch, and waits for that. The sandbox is of no use afterwards. */
    void stop() {
        Graal.withLanguages(() -> {
            context.close(true);
            return context;
        });
    }

    /** A copy that the script may change as it likes. */
    private @Nullable Object imported(@Nullable Object value, int depth) {
        if (value instanceof Float real) {
            // The double that prints the same, so that 0.1 stays 0.1.
            return Double.valueOf(Values.text(real));
        }
        if (value instanceof BigInteger || value instanceof BigDecimal) {
            return ((Number) value).doubleValue();
        }
        if (!(value instanceof Map || value instanceof Collection)) {
            return value;
        }
        if (depth > Json.MOST_DEPTH) {
            throw new EventException("an argument is nested more than " + Json.MOST_DEPTH + " deep");
        }
        List<@Nullable Object> parts = new ArrayList<>();
        if (value instanceof Map<?, ?> fields) {
            fields.forEach((key, field) -> {
                parts.add(Values.text(key));
                parts.add(imported(field, depth + 1));
            });
            return object.execute(parts.toArray());
        }
        ((Collection<?>) value).forEach(item -> parts.add(imported(item, depth + 1)));
        return list.execute(parts.toArray());
    }
}
