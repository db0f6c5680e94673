package dev.weir.engine.event;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.weir.streamql.declaration.Attribute;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Values to and from JSON, with no reflection. Bad JSON is an {@link EventException} that says where. */
public final class Json {
    public static final int MOST_DEPTH = 200;

    /** How the message about text that is not JSON starts. */
    public static final String MALFORMED = "malformed JSON";

    /** A double holds any decimal of up to 15 digits, and prints as at most 17. */
    private static final int DOUBLE_DIGITS = 17;

    private static final int MOST_EXPONENT = 1000;
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(MOST_DEPTH).build())
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .build();

    /** What Weir wrote itself may wrap a value that was already as deep as input may be. */
    private static final JsonFactory STORED = FACTORY.rebuild()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNumberLength(10_000)
                    .maxStringLength(Integer.MAX_VALUE)
                    .build())
            .build();

    private Json() {}

    private interface ValueReader {
        void read(JsonParser parser) throws IOException;
    }

    private interface Opener {
        JsonParser open() throws IOException;
    }

    /** Reads exactly one value. */
    public static @Nullable Object parse(String text) {
        return single(parseAll(() -> FACTORY.createParser(text)));
    }

    public static @Nullable Object parseStored(String text) {
        return single(parseAll(() -> STORED.createParser(text)));
    }

    /** Reads values that follow one another, as in JSON Lines. The bytes are UTF-8, UTF-16 or UTF-32. */
    public static List<@Nullable Object> parseAll(byte[] bytes) {
        return parseAll(() -> FACTORY.createParser(bytes));
    }

    private static @Nullable Object single(List<@Nullable Object> values) {
        if (values.size() != 1) {
            throw new EventException(MALFORMED + ": expected one value but found " + values.size());
        }
        return values.get(0);
    }

    /**
     * Reads values that follow one another, and hands each over before it reads the next. Of an array it hands over
     * the items.
     *
     * @param wanted which fields of those it need read; the others are given as null
     * @return false if there was no value at all
     */
    public static boolean parseItems(byte[] bytes, Predicate<String> wanted, Consumer<@Nullable Object> taker) {
        return parseEach(() -> FACTORY.createParser(bytes), parser -> {
            if (!parser.isExpectedStartArrayToken()) {
                taker.accept(read(parser, wanted));
                return;
            }
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                taker.accept(read(parser, wanted));
            }
        });
    }

    private static List<@Nullable Object> parseAll(Opener opener) {
        List<@Nullable Object> values = new ArrayList<>(1);
        parseEach(opener, parser -> values.add(read(parser)));
        return values;
    }

    private static boolean parseEach(Opener opener, ValueReader reader) {
        boolean found = false;
        try (JsonParser parser = opener.open()) {
            try {
                for (; parser.nextToken() != null; found = true) {
                    reader.read(parser);
                }
            } catch (JsonProcessingException malformed) {
                throw new EventException(explain(malformed, parser));
            }
        } catch (IOException undecodable) {
            throw new EventException(MALFORMED + ": " + undecodable.getMessage());
        }
        return found;
    }

    private static String explain(JsonProcessingException malformed, JsonParser parser) {
        String cause = malformed.getOriginalMessage();
        if (malformed instanceof StreamConstraintsException) {
            return cause.contains("nesting")
                    ? "the JSON is nested more than " + MOST_DEPTH + " deep"
                    : "a number, name or string in the JSON is too long";
        }
        JsonLocation location = requireNonNullElse(malformed.getLocation(), parser.currentLocation());
        String pointer = parser.getParsingContext().pathAsPointer().toString();
        return MALFORMED + " at line " + location.getLineNr() + ", column " + location.getColumnNr()
                + (pointer.isEmpty() || pointer.length() > 200 ? "" : " (near " + pointer + ")") + ": "
                + cause(malformed);
    }

    /** What is wrong, without the parser's advice to its programmers. */
    public static String cause(JsonProcessingException malformed) {
        return malformed instanceof JsonEOFException
                ? "it ends too soon"
                : malformed
                        .getOriginalMessage()
                        .replaceFirst("(?s)(?: \\((?:for|start marker) |: enable `| \\(not recognized ).*", "");
    }

    private static @Nullable Object read(JsonParser parser) throws IOException {
        return read(parser, name -> true);
    }

    private static @Nullable Object read(JsonParser parser, Predicate<String> wanted) throws IOException {
        switch (parser.currentToken()) {
            case START_OBJECT -> {
                Map<String, @Nullable Object> fields = new LinkedHashMap<>();
                for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                    parser.nextToken();
                    if (wanted.test(name)) {
                        fields.put(name, read(parser));
                    } else {
                        parser.skipChildren();
                        fields.put(name, null);
                    }
                }
                return fields;
            }
            case START_ARRAY -> {
                List<@Nullable Object> items = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    items.add(read(parser));
                }
                return items;
            }
            case VALUE_STRING -> {
                return parser.getText();
            }
            case VALUE_NUMBER_INT -> {
                return parser.getNumberValue();
            }
            case VALUE_NUMBER_FLOAT -> {
                return real(parser);
            }
            case VALUE_TRUE, VALUE_FALSE -> {
                return parser.getBooleanValue();
            }
            default -> {
                return null;
            }
        }
    }

    /** A double, unless that would lose what was written. */
    private static Number real(JsonParser parser) throws IOException {
        double value = parser.getDoubleValue();
        if (Double.isFinite(value) && parser.getTextLength() <= DOUBLE_DIGITS) {
            return value;
        }
        try {
            BigDecimal exact = new BigDecimal(parser.getText());
            if (Math.abs((long) exact.scale()) <= MOST_EXPONENT) {
                boolean same = Double.isFinite(value) && new BigDecimal(Values.text(value)).compareTo(exact) == 0;
                return same ? Double.valueOf(value) : exact;
            }
        } catch (NumberFormatException hugeExponent) {
            // Refused below.
        }
        throw new EventException("a number in the JSON is out of range");
    }

    /** NaN and the infinities, which JSON lacks, are written as strings. */
    public static String text(@Nullable Object value) {
        StringWriter text = new StringWriter();
        try (JsonGenerator generator = FACTORY.createGenerator(text)) {
            write(generator, value);
        } catch (IOException tooDeep) {
            throw new EventException("the value is nested too deeply for JSON");
        }
        return text.toString();
    }

    /** Appends what {@link #text} gives. A plain value needs no generator, which would cost more than the value does. */
    public static void append(StringBuilder json, @Nullable Object value) {
        if (value instanceof String text) {
            JsonStringEncoder.getInstance().quoteAsString(text, json.append('"'));
            json.append('"');
        } else if (value instanceof Long
                || value instanceof Integer
                || (value instanceof Double real && Double.isFinite(real))) {
            json.append(Values.text(value));
        } else {
            json.append(text(value));
        }
    }

    /** An event as a JSON object would have it. */
    public static Map<String, @Nullable Object> fields(List<Attribute> attributes, @Nullable Object[] values) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (int i = 0; i < attributes.size(); i++) {
            fields.put(attributes.get(i).name(), values[i]);
        }
        return fields;
    }

    private static void write(JsonGenerator generator, @Nullable Object value) throws IOException {
        if (value instanceof Map<?, ?> fields) {
            generator.writeStartObject();
            for (Map.Entry<?, ?> field : fields.entrySet()) {
                generator.writeFieldName(Values.text(field.getKey()));
                write(generator, field.getValue());
            }
            generator.writeEndObject();
        } else if (value instanceof Collection<?> items) {
            generator.writeStartArray();
            for (Object item : items) {
                write(generator, item);
            }
            generator.writeEndArray();
        } else {
            // With no codec set, this takes the simple types and nothing else.
            generator.writeObject(value);
        }
    }
}
