package dev.weir.streamql.check;

import static java.util.Objects.requireNonNullElse;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.syntax.InputSyntax;
import dev.weir.streamql.syntax.Name;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The attributes of one stream, table, selection or event of a pattern, and where a row has them.
 *
 * @param labels what may be written before the dot: an alias first, if there is one
 * @param owner what it is, for messages, such as "stream Orders"
 */
record Part(List<String> labels, String owner, List<Attribute> attributes, Layout layout) {
    sealed interface Layout {}

    /** In the slots from the offset on. A time of -1 means that of the row, and else it is a slot. */
    record Slots(int offset, int time) implements Layout {}

    /**
     * In the list of events that a node of a pattern took.
     *
     * @param position the event that a reference with no position means; null for all of them
     */
    record Captures(int slot, @Nullable Integer position) implements Layout {}

    static Part of(InputSyntax.Source source, String kind, List<Attribute> attributes, int offset) {
        return new Part(
                List.of(source.label().text(), source.name().text()),
                kind + " " + source.name(),
                attributes,
                new Slots(offset, -1));
    }

    static Part selection(List<Attribute> attributes, int offset) {
        return new Part(List.of(), "the selection", attributes, new Slots(offset, -1));
    }

    boolean has(Name name) {
        return Attribute.indexOf(attributes, name.text()) >= 0;
    }

    /** The first slot after it. */
    int end() {
        return layout instanceof Slots slots
                ? Math.max(slots.offset() + attributes.size(), slots.time() + 1)
                : ((Captures) layout).slot() + 1;
    }

    Expression read(int attribute, @Nullable Integer position) {
        Type type = attributes.get(attribute).type();
        if (layout instanceof Slots slots) {
            return new Expression.Slot(slots.offset() + attribute, type);
        }
        Captures captures = (Captures) layout;
        Integer meant = position == null ? captures.position() : position;
        return new Expression.Captured(
                new Expression.Slot(captures.slot(), Type.OBJECT),
                meant,
                attribute,
                meant == null ? Type.OBJECT : type);
    }

    /** Null for a row's own time. */
    @Nullable
    Expression time(@Nullable Integer position) {
        if (layout instanceof Slots slots) {
            return slots.time() < 0 ? null : new Expression.Slot(slots.time(), Type.LONG);
        }
        Captures captures = (Captures) layout;
        Integer meant = position == null ? requireNonNullElse(captures.position(), 0) : position;
        return new Expression.Captured(
                new Expression.Slot(captures.slot(), Type.OBJECT), meant, attributes.size(), Type.LONG);
    }

    /** Whether a pattern took no such event, or an outer join found no match on this side. */
    Expression isAbsent(@Nullable Integer position) {
        Expression time = time(position);
        return time != null
                ? new Expression.IsNull(time)
                : new Expression.And(IntStream.range(0, attributes.size())
                        .<Expression>mapToObj(attribute -> new Expression.IsNull(read(attribute, null)))
                        .toList());
    }
}
