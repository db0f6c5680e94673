package dev.weir.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Text as it stands in headers, URLs and pages. */
public final class HttpText {
    private HttpText() {}

    /** A header's bytes arrive as Latin-1. Nearly all senders mean UTF-8, so it is that if it can be. */
    public static String header(String latin1) {
        if (isAscii(latin1)) {
            return latin1;
        }
        try {
            return UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(latin1.getBytes(ISO_8859_1)))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            return latin1;
        }
    }

    private static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) >= 0x80) {
                return false;
            }
        }
        return true;
    }

    /** In lower case, without its parameters. */
    public static String mediaType(String contentType) {
        int end = contentType.indexOf(';');
        return (end < 0 ? contentType : contentType.substring(0, end)).strip().toLowerCase(Locale.ROOT);
    }

    /** The items of {@code 'a:1','b:2'}, the form in which Macrometa's options list headers and settings. */
    public static List<String> quotedItems(String list) {
        String items = list.strip().replaceFirst("(?s)^'(.*)'$", "$1");
        return items.isEmpty() ? List.of() : List.of(items.split("'\\s*,\\s*'", -1));
    }

    /** The body of an error reply, in Macrometa's form. */
    public static String errorBody(int status, int number, String message) {
        return "{\"error\":true,\"code\":" + status + ",\"errorNum\":" + number + ",\"errorMessage\":"
                + Json.text(message) + "}";
    }

    /** A space is %20, which paths, queries and forms all take. */
    public static String percentEncoded(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    /** The value as text that is safe in an element of a page, and in a quoted attribute. */
    public static String html(@Nullable Object value) {
        return Values.text(value)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;")
                .replace("`", "&#96;")
                .replace("=", "&#61;");
    }
}
