package dev.weir.function.operator;

import dev.weir.engine.event.Event;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a stream function makes of one event: any number of rows, each given as the values that it adds. */
public record Outcome(List<List<@Nullable Object>> rows) {
    public static final Outcome DROPPED = new Outcome(List.of());
    public static final Outcome PASSED = adding();

    public static Outcome adding(@Nullable Object... values) {
        return new Outcome(List.of(Arrays.asList(values)));
    }

    void pass(Event event, Consumer<Event> target) {
        for (List<@Nullable Object> added : rows) {
            target.accept(added.isEmpty() ? event : event.with(event.values().length, added.toArray()));
        }
    }
}
