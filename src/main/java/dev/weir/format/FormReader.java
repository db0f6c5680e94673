package dev.weir.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.plan.Endpoint;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads an event from the fields of a form, or from the parameters of a URL's query. */
final class FormReader implements MessageReader {
    static final Component KEY_VALUE = new Component(
            Component.Role.SOURCE_FORMAT,
            "keyvalue",
            List.of(),
            "A form, `a=1&b=2`, or flat JSON objects. A mapping is the name of a field.",
            List.of(Mappings.FAIL_ON_MISSING));
    static final Component QUERY = new Component(
            Component.Role.SOURCE_FORMAT,
            "query",
            List.of(),
            "The query of the request's URL. A mapping is the name of a parameter.",
            List.of(Mappings.FAIL_ON_MISSING));

    private final boolean readsQuery;
    private final Mappings<Map<?, ?>> mappings;

    FormReader(Endpoint source, List<Attribute> attributes) {
        this.readsQuery = source.format().equals(QUERY);
        this.mappings = new Mappings<>(
                attributes,
                source.mappings(),
                source.options().flag(Mappings.FAIL_ON_MISSING),
                field -> form -> form.containsKey(field.key()) ? form.get(field.key()) : Mappings.MISSING);
    }

    @Override
    public boolean readsQuery() {
        return readsQuery;
    }

    @Override
    public List<@Nullable Object[]> read(Message message) {
        List<@Nullable Object[]> events = new ArrayList<>();
        if (readsQuery) {
            String query = message.properties().apply(Message.QUERY).orElse("");
            mappings.add(events, message, () -> fields(query, UTF_8));
            return events;
        }
        if (BodyText.contentType(message).startsWith("multipart/")) {
            throw new EventException("a multipart body cannot be read; send the form as " + Forms.CONTENT_TYPE);
        }
        String body = BodyText.of(message).strip();
        if (body.isEmpty() && !mappings.fields().isEmpty()) {
            throw new EventException("the body is empty; send a form such as a=1&b=2");
        }
        if (!JsonReader.startsAsJson(body)) {
            mappings.add(events, message, () -> fields(body, Forms.charset(message)));
            return events;
        }
        for (Object root : Json.parseAll(body.getBytes(UTF_8))) {
            for (Object item : JsonReader.items(root)) {
                mappings.add(events, message, () -> JsonReader.object(item));
            }
        }
        return events;
    }

    private static Map<?, ?> fields(String form, Charset charset) {
        Map<String, UntypedText> fields = new HashMap<>();
        Forms.parse(form, charset).forEach((name, values) -> fields.put(name, new UntypedText(values)));
        return fields;
    }

    @Override
    public Optional<Example> example() {
        String form = Forms.text(mappings.exampleFields());
        Example example = mappings.example(Forms.CONTENT_TYPE, form);
        if (!readsQuery) {
            return Optional.of(example);
        }
        Map<String, String> properties = new LinkedHashMap<>(example.properties());
        properties.put(Message.QUERY, form);
        return Optional.of(new Example(Forms.CONTENT_TYPE, "", properties));
    }
}
