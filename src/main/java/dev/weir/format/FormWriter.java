package dev.weir.format;

import dev.weir.engine.event.Json;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes an event as the fields of a form, or as the parameters of a URL's query. */
final class FormWriter implements MessageWriter {
    private static final OptionDeclaration PAYLOAD = OptionDeclaration.text(
            "payload",
            "A list, `a='attribute', b='text and {{attribute}}'`; a template, `a={{attribute}}&b=1`; or a JSON"
                    + " object or one placeholder that holds one, whose fields are sent.");
    private static final OptionDeclaration PARTS =
            OptionDeclaration.family("payload", "One item of such a list, as in `payload.a='attribute'`.");
    static final Component KEY_VALUE = new Component(
            Component.Role.SINK_FORMAT, "keyvalue", List.of(), "A form, `a=1&b=2`.", List.of(PAYLOAD, PARTS));
    static final Component QUERY = new Component(
            Component.Role.SINK_FORMAT,
            "query",
            List.of(),
            "The query of the request's URL, and no body.",
            List.of(PAYLOAD, PARTS));

    private final boolean writesQuery;
    private final Function<@Nullable Object[], String> form;

    FormWriter(Options options, List<Attribute> attributes, boolean writesQuery) {
        this.writesQuery = writesQuery;
        Map<String, Option> parts = KeyedOptions.payload(options, PAYLOAD, PARTS);
        if (!parts.isEmpty()) {
            this.form = listed(parts, attributes);
        } else if (options.find(PAYLOAD).isPresent()) {
            this.form = templated(options.get(PAYLOAD), attributes);
        } else {
            this.form = values -> Forms.text(Json.fields(attributes, values));
        }
    }

    private static Function<@Nullable Object[], String> listed(Map<String, Option> parts, List<Attribute> attributes) {
        Map<String, Function<@Nullable Object[], @Nullable Object>> fields = new LinkedHashMap<>();
        parts.forEach((key, part) -> fields.put(key, KeyedOptions.field(part, attributes)));
        return values -> {
            Map<String, @Nullable Object> filled = new LinkedHashMap<>();
            fields.forEach((key, field) -> filled.put(key, field.apply(values)));
            return Forms.text(filled);
        };
    }

    private static Function<@Nullable Object[], String> templated(Option written, List<Attribute> attributes) {
        String text = written.value().strip().replaceFirst("(?s)^'(.*)'$", "$1");
        Option payload = new Option(text, written.written(), written.span());
        if (text.matches("(?s)\\{\\s*\".*")) {
            Template object = JsonWriter.template(payload, attributes);
            return values -> fromText(object.render(values));
        }
        Template template = new Template(payload, attributes, before -> Forms::encode);
        return template.isWholeValue()
                ? values -> fromText(template.render(values))
                : values -> Forms.tidy(template.render(values));
    }

    private static String fromText(String text) {
        return JsonReader.startsAsJson(text) ? Forms.text(JsonReader.object(Json.parse(text))) : Forms.tidy(text);
    }

    @Override
    public String contentType() {
        return Forms.CONTENT_TYPE;
    }

    @Override
    public boolean writesQuery() {
        return writesQuery;
    }

    @Override
    public String write(@Nullable Object[] values) {
        return form.apply(values);
    }
}
