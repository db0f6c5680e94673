package dev.weir.engine.event;

import com.jayway.jsonpath.Configuration;
import com.jayway.jsonpath.JsonPath;
import com.jayway.jsonpath.JsonPathException;
import com.jayway.jsonpath.spi.json.AbstractJsonProvider;
import com.jayway.jsonpath.spi.mapper.JsonSmartMappingProvider;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A JSONPath over values as {@link Json} reads them. The leading {@code $.} may be left out, and a dot alone is the whole value. */
public final class JsonQuery {
    /** What {@link #read} gives where the path leads nowhere. It is not the same as null. */
    public static final Object MISSING = new Object();

    private static final int LONGEST_PATH = 1000;
    private static final Pattern PLAIN = Pattern.compile("\\$|(?:\\$\\.)?[\\w-]++(?:\\.[\\w-]++)*+");
    private static final Configuration CONFIGURATION = Configuration.builder()
            .jsonProvider(new PlainValues())
            .mappingProvider(new JsonSmartMappingProvider())
            .build();

    private final JsonPath path;
    private final @Nullable List<String> fields;

    /** Throws {@link EventException} if the text is no JSONPath. */
    public JsonQuery(String written) {
        String text = written.equals(".") ? "$" : written;
        if (text.length() > LONGEST_PATH) {
            throw new EventException("a JSONPath has at most " + LONGEST_PATH + " characters");
        }
        // Java's regular expressions can take for ever on a chosen text.
        if (text.contains("=~")) {
            throw new EventException("a JSONPath cannot use =~; test the value with regex:matches");
        }
        try {
            this.path = JsonPath.compile(text);
        } catch (RuntimeException malformed) {
            throw new EventException("'" + text + "' is not a JSONPath: " + EventException.describe(malformed));
        }
        this.fields = PLAIN.matcher(text).matches()
                ? Stream.of(text.split("\\.", -1))
                        .filter(field -> !field.equals("$"))
                        .toList()
                : null;
    }

    /** The fields that it walks down, if it does nothing else. */
    public Optional<List<String>> fields() {
        return Optional.ofNullable(fields);
    }

    public @Nullable Object read(@Nullable Object root) {
        if (fields == null) {
            try {
                return root == null ? MISSING : path.read(root, CONFIGURATION);
            } catch (JsonPathException nowhere) {
                return MISSING;
            }
        }
        Object value = root;
        for (String field : fields) {
            if (!(value instanceof Map<?, ?> object) || !object.containsKey(field)) {
                return MISSING;
            }
            value = object.get(field);
        }
        return value;
    }

    private static final class PlainValues extends AbstractJsonProvider {
        @Override
        public @Nullable Object parse(String json) {
            return Json.parse(json);
        }

        @Override
        public Object parse(InputStream json, String charset) {
            throw new UnsupportedOperationException("paths are read from values, never from streams");
        }

        @Override
        public String toJson(Object value) {
            return Json.text(value);
        }

        @Override
        public Object createArray() {
            return new ArrayList<>();
        }

        @Override
        public Object createMap() {
            return new LinkedHashMap<>();
        }
    }
}
