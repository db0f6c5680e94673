package dev.weir.pipeline.definition;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.syntax.Name;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads the text of a pipeline into nodes. */
final class NodeParser {
    private static final int LONGEST = 256 * 1024;
    private static final int MOST_DEPTH = 64;
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .build();

    private final JsonParser parser;

    /** For each offset in the text, how many code points come before it. */
    private final int[] codePoints;

    private NodeParser(String text, JsonParser parser) {
        this.parser = parser;
        this.codePoints = new int[text.length() + 1];
        for (int i = 0; i < text.length(); i++) {
            codePoints[i + 1] = codePoints[i] + (Character.isHighSurrogate(text.charAt(i)) ? 0 : 1);
        }
    }

    /** Throws {@link InvalidWorkerException} unless the text is one JSON value within the limits. */
    static Node parse(String text) {
        if (text.length() > LONGEST) {
            throw Span.START.error("a pipeline has at most " + LONGEST + " characters");
        }
        try (JsonParser parser = FACTORY.createParser(text.toCharArray())) {
            return new NodeParser(text, parser).document();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    private Node document() throws IOException {
        try {
            parser.nextToken();
            Node root = node(0);
            if (parser.nextToken() != null) {
                throw token(1).error("there is more after the end of the pipeline", "check the brackets before this");
            }
            return root;
        } catch (JsonProcessingException malformed) {
            long offset = requireNonNullElse(malformed.getLocation(), parser.currentLocation())
                    .getCharOffset();
            throw span(offset, offset).error(Json.MALFORMED + ": " + Json.cause(malformed));
        }
    }

    private Node node(int depth) throws IOException {
        Span start = token(1);
        if (depth > MOST_DEPTH) {
            throw start.error("the pipeline is nested more than " + MOST_DEPTH + " deep");
        }
        if (parser.isExpectedStartObjectToken()) {
            return new Node(start, members(depth));
        }
        if (parser.isExpectedStartArrayToken()) {
            List<Node> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(node(depth + 1));
            }
            return new Node(start, new Node.Items(items));
        }
        String text = parser.getText();
        if (parser.hasToken(JsonToken.VALUE_STRING)) {
            return new Node(span(tokenOffset(), parser.currentLocation().getCharOffset()), text);
        }
        try {
            return new Node(token(text.length()), Json.parse(text));
        } catch (EventException outOfRange) {
            throw token(text.length()).error(EventException.describe(outOfRange));
        }
    }

    private Node.Members members(int depth) throws IOException {
        List<Node.Member> members = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            Name key = new Name(parser.currentName(), token(parser.currentName().length() + 2));
            if (!seen.add(key.text())) {
                throw key.span().error("field '" + key + "' is given twice", "keep one");
            }
            parser.nextToken();
            members.add(new Node.Member(key, node(depth + 1)));
        }
        return new Node.Members(members);
    }

    private long tokenOffset() {
        return parser.currentTokenLocation().getCharOffset();
    }

    private Span token(int length) {
        return span(tokenOffset(), tokenOffset() + length);
    }

    private Span span(long start, long end) {
        return new Span(codePoint(start), codePoint(end));
    }

    private int codePoint(long offset) {
        return codePoints[(int) Math.max(0, Math.min(offset, codePoints.length - 1))];
    }
}
