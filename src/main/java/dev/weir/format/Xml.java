package dev.weir.format;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Document;
import org.w3c.dom.DocumentFragment;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSSerializer;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** Parses XML with no DTD, so that a document can neither reach outside itself nor grow as it is read. */
final class Xml {
    static final String CONTENT_TYPE = "application/xml";

    private static final DocumentBuilderFactory WITH_NAMESPACES = factory(true);
    private static final DocumentBuilderFactory WITHOUT_NAMESPACES = factory(false);
    private static final String DEPTH_ERROR = "JAXP00010006";

    private Xml() {}

    private static DocumentBuilderFactory factory(boolean knowsNamespaces) {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
        try {
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
        } catch (ParserConfigurationException unsupported) {
            throw new IllegalStateException(unsupported);
        }
        factory.setAttribute("jdk.xml.maxElementDepth", String.valueOf(Json.MOST_DEPTH));
        factory.setNamespaceAware(knowsNamespaces);
        factory.setCoalescing(true);
        factory.setIgnoringComments(true);
        return factory;
    }

    /** A factory is not safe for many threads. */
    private static synchronized DocumentBuilder builder(boolean knowsNamespaces) throws ParserConfigurationException {
        return (knowsNamespaces ? WITH_NAMESPACES : WITHOUT_NAMESPACES).newDocumentBuilder();
    }

    /** The root element. Throws {@link EventException}. */
    static Element parse(String text, boolean knowsNamespaces) {
        try {
            DocumentBuilder builder = builder(knowsNamespaces);
            builder.setErrorHandler(new DefaultHandler());
            String bare = text.stripLeading();
            return builder.parse(new InputSource(new StringReader(bare.startsWith("<?xml") ? bare : text)))
                    .getDocumentElement();
        } catch (SAXParseException malformed) {
            String cause = String.valueOf(malformed.getMessage());
            if (cause.contains(DEPTH_ERROR)) {
                throw new EventException("the XML is nested more than " + Json.MOST_DEPTH + " deep");
            }
            if (cause.contains("disallow-doctype-decl")) {
                throw new EventException("the XML has a DOCTYPE, which is refused; send it without one");
            }
            throw new EventException("malformed XML at line " + malformed.getLineNumber() + ", column "
                    + malformed.getColumnNumber() + ": " + cause);
        } catch (SAXException | IOException unreadable) {
            throw new EventException("malformed XML: " + unreadable.getMessage());
        } catch (ParserConfigurationException unsupported) {
            throw new IllegalStateException(unsupported);
        }
    }

    static List<Element> children(Node parent) {
        List<Element> children = new ArrayList<>();
        for (Node child = parent.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child instanceof Element element) {
                children.add(element);
            }
        }
        return children;
    }

    /** Without its prefix. */
    static String name(Node node) {
        return node.getNodeName().substring(node.getNodeName().indexOf(':') + 1);
    }

    /** The text of a node. That of an element with elements in it is their XML. */
    static String content(Node node) {
        if (node instanceof Document document) {
            return serialized(List.of(document.getDocumentElement()), document);
        }
        if (children(node).isEmpty()) {
            return node.getTextContent();
        }
        List<Node> parts = new ArrayList<>();
        for (Node child = node.getFirstChild(); child != null; child = child.getNextSibling()) {
            parts.add(child);
        }
        return serialized(parts, node.getOwnerDocument());
    }

    private static String serialized(List<Node> nodes, Document document) {
        DocumentFragment fragment = document.createDocumentFragment();
        nodes.forEach(node -> fragment.appendChild(node.cloneNode(true)));
        LSSerializer serializer = ((DOMImplementationLS) document.getImplementation()).createLSSerializer();
        serializer.getDomConfig().setParameter("xml-declaration", false);
        serializer
                .getDomConfig()
                .setParameter("namespaces", nodes.stream().anyMatch(node -> node.getLocalName() != null));
        return serializer.writeToString(fragment);
    }
}
