package dev.weir.format;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.JsonQuery;
import dev.weir.engine.event.Values;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads events from JSON: one object, an array of them, or several of either in a row. */
final class JsonReader implements MessageReader {
    private static final OptionDeclaration ENCLOSING = OptionDeclaration.text(
                    "enclosing.element",
                    "The JSONPath of the event, or of an array of events. Mappings start from each event.")
            .orElse("$");
    private static final OptionDeclaration FAIL_ON_MISSING = OptionDeclaration.flag(
            "fail.on.missing.attribute",
            true,
            "Whether a missing field refuses the message. If not, its attribute is null.");
    static final Component COMPONENT = new Component(
            Component.Role.SOURCE_FORMAT,
            "json",
            List.of("passThrough"),
            "A JSON object for each event, bare or inside `event`, alone or in an array.",
            List.of(ENCLOSING, FAIL_ON_MISSING));

    private static final String PROPERTY = "trp:";
    private static final String WRAPPER = "event";

    /** Where an attribute is found: at a path, in a property of the transport, or else under its own name. */
    private record Field(
            Attribute attribute,
            @Nullable JsonQuery path,
            @Nullable String property,
            String label) {
        boolean isByName() {
            return path == null && property == null;
        }
    }

    private final Option enclosingOption;
    private final JsonQuery enclosing;
    private final boolean failsOnMissing;
    private final List<Field> fields;
    private final List<String> namedFields;

    JsonReader(Endpoint source, List<Attribute> attributes) {
        this(source.options(), source.mappings(), attributes);
    }

    JsonReader(Options options, Map<String, Option> mappings, List<Attribute> attributes) {
        this.enclosingOption = options.get(ENCLOSING);
        this.enclosing = path(enclosingOption);
        this.failsOnMissing = options.flag(FAIL_ON_MISSING);
        this.fields = attributes.stream()
                .map(attribute -> field(attribute, mappings.get(attribute.name())))
                .toList();
        this.namedFields = fields.stream()
                .filter(Field::isByName)
                .map(field -> field.attribute().name())
                .toList();
    }

    private static Field field(Attribute attribute, @Nullable Option mapping) {
        String label = "field '" + attribute.name() + "'";
        if (mapping == null) {
            return new Field(attribute, null, null, label);
        }
        return mapping.value().startsWith(PROPERTY)
                ? new Field(attribute, null, mapping.value().substring(PROPERTY.length()), label + " (" + mapping + ")")
                : new Field(attribute, path(mapping), null, label + " (" + mapping + ")");
    }

    static JsonQuery path(Option option) {
        try {
            return new JsonQuery(option.value());
        } catch (EventException malformed) {
            throw option.span().error("'" + option + "' is not a JSONPath", "write a path such as $.order.id");
        }
    }

    @Override
    public List<@Nullable Object[]> read(Message message) {
        List<@Nullable Object> roots = Json.parseAll(message.body());
        if (roots.isEmpty()) {
            throw new EventException("the body is empty; send a JSON object, or an array of them");
        }
        List<@Nullable Object[]> events = new ArrayList<>();
        for (Object root : roots) {
            Object content = enclosing.read(root);
            if (content == JsonQuery.MISSING) {
                throw new EventException(
                        "event " + events.size() + ": the enclosing element " + enclosingOption + " is missing");
            }
            for (Object item : content instanceof List<?> items ? items : Collections.singletonList(content)) {
                events.add(event(item, message, events.size()));
            }
        }
        return events;
    }

    private @Nullable Object[] event(@Nullable Object item, Message message, int index) {
        if (index == message.mostEvents()) {
            throw new MessageTooLargeException("a message holds at most " + index + " events");
        }
        if (!namedFields.isEmpty() && !(item instanceof Map)) {
            throw new EventException("event " + index + ": expected a JSON object but got " + Values.describe(item));
        }
        Map<?, ?> named = item instanceof Map<?, ?> object ? unwrapped(object) : Map.of();
        @Nullable Object[] values = new Object[fields.size()];
        for (int i = 0; i < values.length; i++) {
            Field field = fields.get(i);
            Object value = find(field, item, named, message);
            if (value == JsonQuery.MISSING && failsOnMissing) {
                throw new EventException("event " + index + ": " + field.label() + " is missing");
            }
            try {
                values[i] = value == JsonQuery.MISSING
                        ? null
                        : FieldValues.typed(value, field.attribute().type());
            } catch (EventException misfit) {
                throw new EventException("event " + index + ": " + field.label() + ": " + misfit.getMessage());
            }
        }
        return values;
    }

    private static @Nullable Object find(Field field, @Nullable Object item, Map<?, ?> named, Message message) {
        if (field.path() != null) {
            return field.path().read(item);
        }
        if (field.property() != null) {
            return message.properties()
                    .apply(field.property())
                    .<Object>map(text -> text)
                    .orElse(JsonQuery.MISSING);
        }
        String name = field.attribute().name();
        Object value = named.get(name);
        return value != null || named.containsKey(name) ? value : JsonQuery.MISSING;
    }

    /** A payload may have a field named "event" of its own, so the wrapper is known by where the attributes are. */
    private Map<?, ?> unwrapped(Map<?, ?> outer) {
        if (!(outer.get(WRAPPER) instanceof Map<?, ?> inner)) {
            return outer;
        }
        long inside = namedFields.stream().filter(inner::containsKey).count();
        long outside = namedFields.stream().filter(outer::containsKey).count();
        return inside > outside || (inside == outside && outer.size() == 1) ? inner : outer;
    }

    @Override
    public Optional<Example> example() {
        Map<String, Object> body = new LinkedHashMap<>();
        Map<String, String> properties = new LinkedHashMap<>();
        for (Field field : fields) {
            Object value = FieldValues.example(field.attribute());
            if (field.property() != null) {
                properties.put(field.property(), Values.text(value));
                continue;
            }
            Optional<List<String>> path = field.path() == null
                    ? Optional.of(List.of(field.attribute().name()))
                    : field.path().fields();
            if (path.isEmpty() || enclosing.fields().isEmpty()) {
                return Optional.empty();
            }
            place(
                    body,
                    Stream.concat(enclosing.fields().get().stream(), path.get().stream())
                            .toList(),
                    value);
        }
        return Optional.of(new Example(JsonWriter.CONTENT_TYPE, Json.text(body), properties));
    }

    @SuppressWarnings("unchecked")
    private static void place(Map<String, Object> object, List<String> path, Object value) {
        if (path.size() == 1) {
            object.putIfAbsent(path.get(0), value);
        } else if (!path.isEmpty()) {
            Object inner = object.compute(
                    path.get(0),
                    (field, present) -> present instanceof LinkedHashMap ? present : new LinkedHashMap<>());
            place((Map<String, Object>) inner, path.subList(1, path.size()), value);
        }
    }
}
