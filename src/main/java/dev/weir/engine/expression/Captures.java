package dev.weir.engine.expression;

import dev.weir.engine.event.Event;
import dev.weir.engine.library.Evaluator;
import dev.weir.streamql.plan.Expression;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a step of a pattern has taken. In the pattern's row, that is one event, or else a list of any number. Each
 * has the step's number before its values.
 */
final class Captures {
    private Captures() {}

    static Evaluator of(Expression.Captured captured) {
        int slot = captured.events().index();
        int attribute = captured.attribute();
        Integer position = captured.position();
        if (position == null) {
            return row -> all(row.get(slot)).stream()
                    .map(event -> read(event, attribute))
                    .toList();
        }
        int place = position;
        return row -> {
            if (row.get(slot) instanceof Event only) {
                return place == 0 || place == -1 ? read(only, attribute) : null;
            }
            List<Event> events = all(row.get(slot));
            int index = place < 0 ? events.size() + place : place;
            return index >= 0 && index < events.size() ? read(events.get(index), attribute) : null;
        };
    }

    @SuppressWarnings("unchecked")
    private static List<Event> all(@Nullable Object taken) {
        return taken instanceof Event only ? List.of(only) : taken == null ? List.of() : (List<Event>) taken;
    }

    /** The attribute after the last is the time. */
    private static @Nullable Object read(Event event, int attribute) {
        return attribute + 1 == event.values().length ? (Object) event.time() : event.get(attribute + 1);
    }
}
