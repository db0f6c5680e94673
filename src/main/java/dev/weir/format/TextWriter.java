package dev.weir.format;

import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes an event as {@code name:value} lines, or as a text of the user's own. */
final class TextWriter implements MessageWriter {
    static final String CONTENT_TYPE = "text/plain; charset=UTF-8";

    private static final OptionDeclaration PAYLOAD =
            OptionDeclaration.text("payload", "A text with `{{attribute}}` placeholders.");
    private static final OptionDeclaration MUSTACHE = OptionDeclaration.flag(
            "mustache.enabled",
            false,
            "Whether `{{attribute}}` is escaped for HTML, and `{{{attribute}}}` is not. There are no sections.");
    private static final OptionDeclaration NEW_LINE =
            OptionDeclaration.text("new.line.character", "What ends a line.").orElse("\\n");
    static final Component COMPONENT = new Component(
            Component.Role.SINK_FORMAT,
            "text",
            List.of(),
            "A `name:value` line for each attribute, or a payload of your own.",
            OptionDeclaration.all(
                    List.of(PAYLOAD, MUSTACHE, NEW_LINE),
                    OptionDeclaration.withoutEffect(
                            "each event is sent in a message of its own", "event.grouping.enabled", "delimiter")));

    private static final Pattern MUSTACHE_TAG = Pattern.compile("\\{(\\{\\{[^{}\"]++}})}|(\\{\\{[^{}\"]++}})");

    private final Function<@Nullable Object[], String> text;
    private final boolean escapesMarkup;

    /** What stands between the events of a file. */
    private final String separator;

    TextWriter(Options options, List<Attribute> attributes) {
        String newLine = Separators.of(options.get(NEW_LINE));
        Option written = options.find(PAYLOAD).orElse(null);
        this.escapesMarkup = options.flag(MUSTACHE);
        this.separator = written == null ? TextReader.USUAL_DELIMITER + "\n" : "";
        if (written == null) {
            if (options.flag(MUSTACHE)) {
                throw options.get(MUSTACHE).span().error("mustache.enabled needs a payload", "add map.payload");
            }
            this.text = values -> TextLines.text(Json.fields(attributes, values), newLine);
            return;
        }
        Option payload = new Option(written.value().replace("\n", newLine), written.written(), written.span());
        this.text = options.flag(MUSTACHE)
                ? mustache(payload, attributes)
                : new Template(payload, attributes, before -> Values::text)::render;
    }

    private static Function<@Nullable Object[], String> mustache(Option payload, List<Attribute> attributes) {
        Deque<Template.Escape> escapes = new ArrayDeque<>();
        String doubled = MUSTACHE_TAG.matcher(payload.value()).replaceAll(tag -> {
            escapes.add(tag.group(1) == null ? HttpText::html : Values::text);
            return "$1$2";
        });
        Template template = new Template(
                new Option(doubled, payload.written(), payload.span()), attributes, before -> escapes.remove());
        if (!template.isWholeValue()) {
            return template::render;
        }
        Template.Escape escape = escapes.remove();
        return values -> escape.apply(template.render(values));
    }

    @Override
    public String contentType() {
        return CONTENT_TYPE;
    }

    @Override
    public String write(@Nullable Object[] values) {
        return BodyText.encodable(text.apply(values));
    }

    @Override
    public boolean escapesMarkup() {
        return escapesMarkup;
    }

    @Override
    public byte[] file(List<byte[]> messages) {
        return Lines.join(messages, separator);
    }
}
