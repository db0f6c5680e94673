package dev.weir.format;

import dev.weir.engine.event.EventException;
import dev.weir.streamql.plan.Option;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.namespace.NamespaceContext;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathException;
import javax.xml.xpath.XPathExpression;
import javax.xml.xpath.XPathFactory;
import javax.xml.xpath.XPathNodes;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Node;

/** An XPath of a worker. It is safe for many threads. */
final class XmlPath {
    private final XPathExpression expression;

    /** @param namespaces the URI of each prefix that it may use */
    XmlPath(Option option, Map<String, String> namespaces) {
        try {
            XPathFactory factory = XPathFactory.newDefaultInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            XPath compiler = factory.newXPath();
            compiler.setNamespaceContext(new Prefixes(namespaces));
            this.expression = compiler.compile(option.value());
            // Some faults, such as a variable, show only in use.
            expression.evaluateExpression(Xml.parse("<event/>", true));
        } catch (XPathException | RuntimeException malformed) {
            throw option.span()
                    .error(
                            "'" + option + "' is not an XPath",
                            "write a path such as order/@id, and give its prefixes in namespaces");
        }
    }

    /** The nodes that it selects as a list, or else its string, number or bool. */
    synchronized Object evaluate(Node context) {
        try {
            Object value = expression.evaluateExpression(context).value();
            if (!(value instanceof XPathNodes selected)) {
                return value;
            }
            List<Node> nodes = new ArrayList<>();
            selected.forEach(nodes::add);
            return nodes;
        } catch (XPathException failed) {
            throw new EventException("the XPath failed: " + failed.getMessage());
        }
    }

    private record Prefixes(Map<String, String> uris) implements NamespaceContext {
        @Override
        public String getNamespaceURI(String prefix) {
            return prefix.equals(XMLConstants.XML_NS_PREFIX)
                    ? XMLConstants.XML_NS_URI
                    : uris.getOrDefault(prefix, XMLConstants.NULL_NS_URI);
        }

        @Override
        public @Nullable String getPrefix(String uri) {
            Iterator<String> prefixes = getPrefixes(uri);
            return prefixes.hasNext() ? prefixes.next() : null;
        }

        @Override
        public Iterator<String> getPrefixes(String uri) {
            return uris.keySet().stream()
                    .filter(prefix -> uri.equals(uris.get(prefix)))
                    .iterator();
        }
    }
}
