package dev.weir.format;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.JsonQuery;
import dev.weir.engine.event.Values;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.Option;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Fills a stream's attributes from one record of a message, whatever the format. It reads {@code trp:}
 * mappings itself, deals with missing fields, types the values, and counts the events.
 *
 * @param <R> what the format makes of the part of a message that is one event
 */
final class Mappings<R> {
    static final Object MISSING = JsonQuery.MISSING;
    static final OptionDeclaration FAIL_ON_MISSING = OptionDeclaration.flag(
            "fail.on.missing.attribute",
            true,
            "Whether a missing field refuses the message. If not, its attribute is null.");

    private static final String PROPERTY = "trp:";

    /** Gives a field's value, or {@link #MISSING}. */
    interface Finder<R> {
        @Nullable
        Object find(R record);
    }

    /** An attribute that is found in the body: by its mapping, or else under its own name. */
    record Field(Attribute attribute, @Nullable Option mapping) {
        String key() {
            return mapping == null ? attribute.name() : mapping.value();
        }
    }

    private record Slot<R>(
            Attribute attribute,
            String label,
            String property,
            @Nullable Finder<R> finder) {}

    private final List<Slot<R>> slots = new ArrayList<>();
    private final List<Field> fields = new ArrayList<>();
    private final boolean failsOnMissing;

    /** @param finders is asked once for each field of the body, in the order of the attributes */
    Mappings(
            List<Attribute> attributes,
            Map<String, Option> mappings,
            boolean failsOnMissing,
            Function<Field, Finder<R>> finders) {
        this.failsOnMissing = failsOnMissing;
        for (Attribute attribute : attributes) {
            Option mapping = mappings.get(attribute.name());
            String label = "field '" + attribute.name() + "'" + (mapping == null ? "" : " (" + mapping + ")");
            if (mapping != null && isProperty(mapping)) {
                slots.add(new Slot<>(attribute, label, mapping.value().substring(PROPERTY.length()), null));
            } else {
                Field field = new Field(attribute, mapping);
                fields.add(field);
                slots.add(new Slot<>(attribute, label, "", finders.apply(field)));
            }
        }
    }

    static boolean isProperty(Option mapping) {
        return mapping.value().startsWith(PROPERTY);
    }

    List<Field> fields() {
        return fields;
    }

    /** The attributes that have no mapping. */
    List<String> unmapped() {
        return fields.stream()
                .filter(field -> field.mapping() == null)
                .map(Field::key)
                .toList();
    }

    boolean findsAny(R record) {
        return slots.stream()
                .anyMatch(slot -> slot.finder() != null && slot.finder().find(record) != MISSING);
    }

    /** Adds the event of a record to those that the message has given so far. */
    void add(List<@Nullable Object[]> events, Message message, Supplier<R> record) {
        int index = events.size();
        if (index == message.mostEvents()) {
            throw new MessageTooLargeException("a message holds at most " + index + " events");
        }
        try {
            R found = record.get();
            @Nullable Object[] values = new Object[slots.size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = value(slots.get(i), found, message);
            }
            events.add(values);
        } catch (EventException unfit) {
            throw new EventException("event " + index + ": " + unfit.getMessage());
        }
    }

    private @Nullable Object value(Slot<R> slot, R record, Message message) {
        try {
            Object value = slot.finder() == null
                    ? message.properties()
                            .apply(slot.property())
                            .<Object>map(text -> text)
                            .orElse(MISSING)
                    : slot.finder().find(record);
            if (value != MISSING) {
                Type type = slot.attribute().type();
                return value instanceof UntypedText text ? text.as(type) : FieldValues.typed(value, type);
            }
        } catch (EventException misfit) {
            throw new EventException(slot.label() + ": " + misfit.getMessage());
        }
        if (failsOnMissing) {
            throw new EventException(slot.label() + " is missing");
        }
        return null;
    }

    /** A made-up value for each field of the body, under its key. */
    Map<String, Object> exampleFields() {
        Map<String, Object> values = new LinkedHashMap<>();
        fields.forEach(field -> values.put(field.key(), FieldValues.example(field.attribute())));
        return values;
    }

    /** The body, with a made-up value for each property that is mapped. */
    MessageReader.Example example(String contentType, String body) {
        Map<String, String> properties = new LinkedHashMap<>();
        for (Slot<R> slot : slots) {
            if (slot.finder() == null) {
                properties.put(slot.property(), Values.text(FieldValues.example(slot.attribute())));
            }
        }
        return new MessageReader.Example(contentType, body, properties);
    }
}
