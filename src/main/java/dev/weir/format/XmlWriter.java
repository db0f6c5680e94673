package dev.weir.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;

/** Writes an event as XML: its attributes inside {@code <events><event>}, or a payload of the user's own. */
final class XmlWriter implements MessageWriter {
    private static final OptionDeclaration PAYLOAD = OptionDeclaration.text(
            "payload",
            "An XML template with `{{attribute}}` placeholders. One that is the whole payload goes in as it is, and so"
                    + " do well-formed elements that are all of the root's content.");
    private static final OptionDeclaration ENCLOSING = OptionDeclaration.text(
            "enclosing.element",
            "An element, such as `<portfolio>`, to put the message in. Without a payload it takes the place of `<events>`.");
    private static final OptionDeclaration VALIDATE = OptionDeclaration.flag(
            "validate.xml",
            false,
            "Whether a payload that is one placeholder must be well-formed. Any other payload always is.");
    static final Component COMPONENT = new Component(
            Component.Role.SINK_FORMAT,
            "xml",
            List.of(),
            "`<events><event>…</event></events>`, or a payload of your own.",
            List.of(PAYLOAD, ENCLOSING, VALIDATE));

    private static final Pattern OPENING_TAG = Pattern.compile("<([^\\s<>/]++)");
    private static final Pattern DECLARATION = Pattern.compile("\\A<\\?xml\\s[^>]*+>");
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_.-]*+");
    private static final String NIL =
            " xmlns:xsi=\"" + XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI + "\" xsi:nil=\"true\"/>";

    private final List<Attribute> attributes;
    private final @Nullable Template payload;
    private final boolean validates;
    private final String opening;
    private final String closing;

    XmlWriter(Options options, List<Attribute> attributes) {
        Option written = options.find(PAYLOAD).orElse(null);
        this.attributes = attributes;
        this.payload =
                written == null ? null : new Template(written, attributes, before -> XmlEscapes.at(written, before));
        this.opening = options.find(ENCLOSING)
                .map(option -> option.value().strip())
                .map(tag -> tag.startsWith("<") ? tag : "<" + tag + ">")
                .orElse(written == null ? "<events>" : "");
        this.closing = OPENING_TAG
                .matcher(opening)
                .results()
                .map(tag -> "</" + tag.group(1) + ">")
                .reduce("", (outer, inner) -> inner + outer);
        boolean isWholeValue = payload != null && payload.isWholeValue();
        this.validates = isWholeValue && (options.flag(VALIDATE) || !opening.isEmpty());
        options.find(ENCLOSING).ifPresent(option -> check(opening + closing, option, "enclosing element"));
        if (written == null) {
            for (Attribute attribute : attributes) {
                if (!NAME.matcher(attribute.name()).matches()) {
                    throw options.span()
                            .error(
                                    "'" + attribute.name() + "' cannot be the name of an XML element",
                                    "add map.payload");
                }
            }
        } else if (payload != null && !isWholeValue) {
            check(
                    opening
                            + payload.render(attributes.stream()
                                    .map(FieldValues::example)
                                    .toArray())
                            + closing,
                    written,
                    "payload");
        }
    }

    private static void check(String xml, Option option, String what) {
        try {
            Xml.parse(xml, false);
        } catch (EventException malformed) {
            throw option.span()
                    .error(
                            "this " + what + " does not make XML",
                            option.value().equals(option.written()) ? EventException.describe(malformed) : "");
        }
    }

    static String event(Map<String, ? extends @Nullable Object> fields) {
        StringBuilder event = new StringBuilder("<event>");
        fields.forEach((name, value) -> event.append('<')
                .append(name)
                .append(value == null ? NIL : ">" + XmlEscapes.text(value) + "</" + name + ">"));
        return event.append("</event>").toString();
    }

    @Override
    public String contentType() {
        return Xml.CONTENT_TYPE;
    }

    @Override
    public String write(@Nullable Object[] values) {
        String xml =
                opening + (payload == null ? event(Json.fields(attributes, values)) : payload.render(values)) + closing;
        if (validates) {
            Xml.parse(xml, false);
        }
        return BodyText.encodable(xml);
    }

    @Override
    public boolean escapesMarkup() {
        return true;
    }

    /** The events share one enclosing element, since a document has one root. */
    @Override
    public byte[] file(List<byte[]> messages) {
        return messages.stream()
                .map(message -> new String(message, UTF_8))
                .map(xml -> xml.substring(opening.length(), xml.length() - closing.length()))
                .map(xml -> DECLARATION.matcher(xml).replaceFirst(""))
                .collect(joining(
                        "", opening.isEmpty() ? "<events>" : opening, opening.isEmpty() ? "</events>" : closing))
                .getBytes(UTF_8);
    }
}
