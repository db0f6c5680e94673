package dev.weir.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import java.net.URLDecoder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The percent-encoded {@code name=value&…} text of forms and of a URL's query. */
final class Forms {
    static final String CONTENT_TYPE = "application/x-www-form-urlencoded";

    private static final Pattern UNFIT_FOR_QUERY = Pattern.compile("[^\\w.~!$&'()*+,;=:@/?%-]++|%(?!\\p{XDigit}{2})");

    private Forms() {}

    /** The charset of the bytes that a body's escapes stand for. */
    static Charset charset(Message message) {
        return BodyText.declared(message)
                .filter(charset -> !charset.name().startsWith("UTF-"))
                .orElse(UTF_8);
    }

    /** Each name with its values. Throws {@link EventException}. */
    static Map<String, List<String>> parse(String form, Charset charset) {
        Map<String, List<String>> fields = new LinkedHashMap<>();
        for (String pair : form.split("&", -1)) {
            if (!pair.isEmpty()) {
                String[] parts = pair.split("=", 2);
                String name = decode(parts[0], charset, "a field's name");
                fields.computeIfAbsent(name, unused -> new ArrayList<>())
                        .add(parts.length == 1 ? "" : decode(parts[1], charset, "a field's value"));
            }
        }
        return fields;
    }

    /** The JDK's decoder puts a replacement character for bad bytes, so it is asked only for the bytes. */
    private static String decode(String text, Charset charset, String what) {
        String bytes;
        try {
            bytes = URLDecoder.decode(new String(text.getBytes(charset), ISO_8859_1), ISO_8859_1);
        } catch (IllegalArgumentException malformed) {
            throw new EventException(what + " has a % without two hexadecimal digits; write % as %25");
        }
        return BodyText.decode(bytes.getBytes(ISO_8859_1), 0, charset, what);
    }

    /** Null is empty. */
    static String encode(@Nullable Object value) {
        return value == null ? "" : HttpText.percentEncoded(BodyText.encodable(Values.text(value)));
    }

    /** Encodes only what no query may hold, so that separators and escapes keep their meaning. */
    static String tidy(String query) {
        return UNFIT_FOR_QUERY.matcher(query).replaceAll(unfit -> encode(unfit.group()));
    }

    /** A null is left out, and an array repeats its name. */
    static String text(Map<?, ?> fields) {
        StringJoiner form = new StringJoiner("&");
        fields.forEach((name, value) -> {
            for (Object item : value instanceof Collection<?> items ? items : Collections.singletonList(value)) {
                if (item != null) {
                    form.add(encode(name) + "=" + encode(item));
                }
            }
        });
        return form.toString();
    }
}
