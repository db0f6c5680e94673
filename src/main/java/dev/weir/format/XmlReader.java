package dev.weir.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;

/** Reads events from XML. */
final class XmlReader implements MessageReader {
    private static final OptionDeclaration ENCLOSING =
            OptionDeclaration.text("enclosing.element", "The XPath of the element whose children are the events.");
    private static final OptionDeclaration NAMESPACES = OptionDeclaration.text(
            "namespaces",
            "The prefixes that the XPaths use, as in `a=urn:one, b=urn:two`. Without it, namespaces do not count.");
    static final Component COMPONENT = new Component(
            Component.Role.SOURCE_FORMAT,
            "xml",
            List.of(),
            "`<events><event>…</event></events>`, or one element that is the event. A mapping is an XPath from the event.",
            List.of(ENCLOSING, NAMESPACES, Mappings.FAIL_ON_MISSING));

    private static final Pattern DECLARED_ENCODING =
            Pattern.compile("\\s*+<\\?xml[^>]*?encoding\\s*+=\\s*+[\"']([^\"']++)");
    private static final int LONGEST_DECLARATION = 200;

    private final Map<String, String> namespaces;
    private final @Nullable Option enclosingOption;
    private final @Nullable XmlPath enclosing;
    private final Mappings<Element> mappings;
    private final boolean hasPaths;

    XmlReader(Endpoint source, List<Attribute> attributes) {
        Options options = source.options();
        Map<String, String> prefixes =
                options.find(NAMESPACES).map(XmlReader::namespaces).orElse(Map.of());
        this.namespaces = prefixes;
        this.enclosingOption = options.find(ENCLOSING).orElse(null);
        this.enclosing = enclosingOption == null ? null : new XmlPath(enclosingOption, prefixes);
        this.mappings = new Mappings<>(
                attributes,
                source.mappings(),
                options.flag(Mappings.FAIL_ON_MISSING),
                field -> finder(field, prefixes));
        this.hasPaths = mappings.unmapped().size() < mappings.fields().size();
    }

    private static Map<String, String> namespaces(Option list) {
        Map<String, String> uris = new HashMap<>();
        for (String item : list.value().split(",", -1)) {
            String[] parts = item.split("=", 2);
            if (parts.length < 2
                    || parts[0].isBlank()
                    || parts[1].isBlank()
                    || uris.put(parts[0].strip(), parts[1].strip()) != null) {
                throw list.span().error("cannot read these namespaces", "write prefix=uri, prefix=uri");
            }
        }
        return uris;
    }

    private static Mappings.Finder<Element> finder(Mappings.Field field, Map<String, String> namespaces) {
        if (field.mapping() == null) {
            return event -> {
                List<Element> found = named(event, field.key());
                return found.isEmpty() && event.hasAttribute(field.key())
                        ? new UntypedText(event.getAttribute(field.key()))
                        : value(found);
            };
        }
        XmlPath path = new XmlPath(field.mapping(), namespaces);
        return event -> {
            Object found = path.evaluate(event);
            if (found instanceof List<?> nodes) {
                return value(nodes.stream().map(Node.class::cast).toList());
            }
            return new UntypedText(Values.text(Values.key(found)));
        };
    }

    private static List<Element> named(Element parent, String name) {
        return Xml.children(parent).stream()
                .filter(child -> Xml.name(child).equals(name))
                .toList();
    }

    private static @Nullable Object value(List<? extends Node> nodes) {
        if (nodes.size() == 1
                && nodes.get(0) instanceof Element element
                && element.getAttribute("xsi:nil").equals("true")) {
            return null;
        }
        return UntypedText.orMissing(nodes.stream().map(Xml::content).toList());
    }

    @Override
    public List<@Nullable Object[]> read(Message message) {
        String text = BodyText.of(message, declaredEncoding(message.body()));
        if (text.isBlank()) {
            throw new EventException("the body is empty; send XML such as <events><event>…</event></events>");
        }
        List<@Nullable Object[]> events = new ArrayList<>();
        for (Element event : elements(Xml.parse(text, !namespaces.isEmpty()))) {
            mappings.add(events, message, () -> hasPaths ? alone(event) : event);
        }
        return events;
    }

    /** A declaration that can be read as ASCII is not in UTF-16, whatever it says. */
    private static Optional<String> declaredEncoding(byte[] body) {
        Matcher declared =
                DECLARED_ENCODING.matcher(new String(body, 0, Math.min(body.length, LONGEST_DECLARATION), ISO_8859_1));
        return declared.lookingAt()
                ? Optional.of(declared.group(1)).filter(name -> !name.equalsIgnoreCase("UTF-16"))
                : Optional.empty();
    }

    private List<Element> elements(Element root) {
        if (enclosing != null) {
            if (!(enclosing.evaluate(root.getOwnerDocument()) instanceof List<?> parents) || parents.isEmpty()) {
                throw new EventException("the enclosing element " + enclosingOption + " is missing");
            }
            return parents.stream()
                    .flatMap(parent -> Xml.children((Node) parent).stream())
                    .toList();
        }
        List<Element> children = Xml.children(root);
        boolean isList = Xml.name(root).equals("events")
                ? named(root, "event").size() == children.size() || !mappings.findsAny(root)
                : !hasPaths
                        && !children.isEmpty()
                        && !mappings.findsAny(root)
                        && children.stream().allMatch(mappings::findsAny);
        return isList ? children : List.of(root);
    }

    /** In a document of its own, a path sees only this event, and is as quick however many there are. */
    private static Element alone(Element event) {
        Document document = event.getOwnerDocument().getImplementation().createDocument(null, null, null);
        document.setStrictErrorChecking(false);
        return (Element) document.appendChild(document.importNode(event, true));
    }

    @Override
    public boolean mayBeSlow() {
        return true;
    }

    @Override
    public Optional<Example> example() {
        return hasPaths || enclosing != null
                ? Optional.empty()
                : Optional.of(mappings.example(Xml.CONTENT_TYPE, XmlWriter.event(mappings.exampleFields())));
    }
}
