package dev.weir.format;

import dev.weir.engine.event.EventException;
import dev.weir.streamql.plan.Option;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes values safe for their places in XML. */
final class XmlEscapes {
    private static final Pattern MARKUP = Pattern.compile(
            "(?s)<!--.*?-->|<\\?.*?\\?>|<!\\[CDATA\\[.*?]]>|<(?![!?])(?:[^>\"']++|\"[^\"]*+\"|'[^']*+')*+>|[^<]++");
    private static final Pattern OPEN_ATTRIBUTE = Pattern.compile("<(?![!?])(?:[^>\"']++|\"[^\"]*+\"|'[^']*+')*+[\"']");
    private static final Pattern ONLY_CONTENT_OF_ROOT =
            Pattern.compile("\\s*+(?:<\\?[^>]*+>\\s*+)?<[^<]*>\\s*+\\{\\{[^{}]++}}\\s*+</[^<>]++>\\s*+");

    private XmlEscapes() {}

    /** The escape for the place in a payload that follows the given fixed text. */
    static Template.Escape at(Option payload, String before) {
        Matcher markup = MARKUP.matcher(before);
        int closed = 0;
        while (markup.region(closed, before.length()).lookingAt()) {
            closed = markup.end();
        }
        String open = before.substring(closed);
        if (open.isEmpty()) {
            return ONLY_CONTENT_OF_ROOT.matcher(payload.value()).matches()
                    ? XmlEscapes::fragmentOrText
                    : XmlEscapes::text;
        }
        if (open.startsWith("<![CDATA[")) {
            return XmlEscapes::section;
        }
        if (OPEN_ATTRIBUTE.matcher(open).lookingAt()) {
            return XmlEscapes::attribute;
        }
        throw payload.span()
                .error(
                        "a placeholder cannot stand in a name, a comment or an instruction",
                        "put it in text, or in an attribute's quotes");
    }

    /** A parser would read a bare CR as LF, and a last bracket could form "]]>" with what follows. */
    static String text(@Nullable Object value) {
        String text = legal(value)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\r", "&#13;");
        return text.endsWith("]") ? text.substring(0, text.length() - 1) + "&#93;" : text;
    }

    private static String attribute(@Nullable Object value) {
        return text(value)
                .replace("\"", "&quot;")
                .replace("'", "&apos;")
                .replace("\n", "&#10;")
                .replace("\t", "&#9;");
    }

    /** A CDATA section has no escapes, so it is closed around a value that needs them. */
    private static String section(@Nullable Object value) {
        String text = legal(value);
        boolean fits = !text.contains("\r") && !text.contains("]") && !text.startsWith(">");
        return fits ? text : "]]>" + text(value) + "<![CDATA[";
    }

    private static String fragmentOrText(@Nullable Object value) {
        String text = legal(value);
        try {
            return text.contains("<")
                            && !Xml.children(Xml.parse("<root>" + text + "</root>", false))
                                    .isEmpty()
                    ? text
                    : text(value);
        } catch (EventException malformed) {
            return text(value);
        }
    }

    private static String legal(@Nullable Object value) {
        String text = BodyText.encodable(Template.textOrEmpty(value));
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if ((c < ' ' && c != '\t' && c != '\n' && c != '\r') || c >= 0xFFFE) {
                throw new EventException(
                        "a value holds the character U+%04X, which XML cannot carry".formatted((int) c));
            }
        }
        return text;
    }
}
