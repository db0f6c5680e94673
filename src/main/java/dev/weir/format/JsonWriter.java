package dev.weir.format;

import static java.util.stream.Collectors.joining;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes an event as JSON: its attributes inside {@code event}, or a payload of the user's own. */
final class JsonWriter implements MessageWriter {
    static final String CONTENT_TYPE = "application/json";

    private static final OptionDeclaration PAYLOAD = OptionDeclaration.text(
            "payload",
            "A JSON template with `{{attribute}}` placeholders. One that is the whole payload goes in as it is.");
    private static final OptionDeclaration ENCLOSING = OptionDeclaration.text(
                    "enclosing.element", "A path of fields, such as `$.a.b`, to put the message under.")
            .orElse("$");
    private static final OptionDeclaration VALIDATE = OptionDeclaration.flag(
            "validate.json",
            false,
            "Whether a payload that is one placeholder must be JSON. Any other payload always is.");
    static final Component COMPONENT = new Component(
            Component.Role.SINK_FORMAT,
            "json",
            List.of("passThrough"),
            "`{\"event\":{…}}`, or a payload of your own.",
            List.of(PAYLOAD, ENCLOSING, VALIDATE));

    /** Each attribute's name as JSON, with the punctuation around it. */
    private final List<String> names;

    private final @Nullable Template payload;
    private final boolean validates;
    private final String opening;
    private final String closing;

    JsonWriter(Options options, List<Attribute> attributes) {
        Option enclosing = options.get(ENCLOSING);
        List<String> path = JsonReader.path(enclosing)
                .fields()
                .orElseThrow(() -> enclosing
                        .span()
                        .error("a message can be put under fields only", "write a path such as $.order"));
        this.names = IntStream.range(0, attributes.size())
                .mapToObj(i -> (i == 0 ? "" : ",") + Json.text(attributes.get(i).name()) + ":")
                .toList();
        this.payload = options.find(PAYLOAD)
                .map(option -> template(option, attributes))
                .orElse(null);
        this.validates = payload != null && payload.isWholeValue() && (options.flag(VALIDATE) || !path.isEmpty());
        this.opening = path.stream().map(field -> "{" + Json.text(field) + ":").collect(joining());
        this.closing = "}".repeat(path.size());
    }

    static Template template(Option option, List<Attribute> attributes) {
        Template template =
                new Template(option, attributes, before -> endsInString(before) ? JsonWriter::inString : Json::text);
        if (!template.isWholeValue()) {
            try {
                Json.parse(template.render(
                        attributes.stream().map(FieldValues::example).toArray()));
            } catch (EventException malformed) {
                throw option.span()
                        .error(
                                "this payload does not make JSON",
                                option.value().equals(option.written()) ? EventException.describe(malformed) : "");
            }
        }
        return template;
    }

    private static boolean endsInString(String json) {
        boolean inString = false;
        for (int i = 0; i < json.length(); i += json.charAt(i) == '\\' ? 2 : 1) {
            inString ^= json.charAt(i) == '"';
        }
        return inString;
    }

    private static String inString(@Nullable Object value) {
        String quoted = Json.text(Values.text(value));
        return quoted.substring(1, quoted.length() - 1);
    }

    @Override
    public String contentType() {
        return CONTENT_TYPE;
    }

    @Override
    public String write(@Nullable Object[] values) {
        String body = payload == null ? event(values) : payload.render(values);
        if (validates) {
            Json.parse(body);
        }
        return opening + (Values.isWellFormed(body) ? body : withEscapedHalves(body)) + closing;
    }

    private String event(@Nullable Object[] values) {
        StringBuilder json = new StringBuilder(128).append("{\"event\":{");
        for (int i = 0; i < names.size(); i++) {
            Json.append(json.append(names.get(i)), values[i]);
        }
        return json.append("}}").toString();
    }

    /** UTF-8 cannot carry half of a surrogate pair, but a JSON escape can. */
    private static String withEscapedHalves(String json) {
        return json.codePoints()
                .mapToObj(c -> Character.getType(c) == Character.SURROGATE
                        ? "\\u" + Integer.toHexString(c)
                        : Character.toString(c))
                .collect(joining());
    }
}
