package dev.weir.connector.email;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Base64;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/**
 * Any text as part of one header. The mail client's own encoding loses characters past U+FFFF, and lets a line feed
 * through.
 */
final class HeaderText {
    static final String FOLD = "\r\n ";

    /** So many bytes make an encoded word that fits a line of 76 after the header's name. */
    private static final int WORD_BYTES = 39;

    private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\u2028\\u2029]++");
    private static final Pattern PLAIN = Pattern.compile("(?!.*=\\?)[ -~]{0,900}");

    private HeaderText() {}

    /** For a subject. */
    static String unstructured(String text) {
        String line = oneLine(text);
        return PLAIN.matcher(line).matches() ? line : encoded(line);
    }

    /** For the name before an address. */
    static String phrase(String text) {
        String line = oneLine(text);
        return PLAIN.matcher(line).matches() ? '"' + line.replaceAll("[\"\\\\]", "\\\\$0") + '"' : encoded(line);
    }

    private static String oneLine(String text) {
        return CONTROLS.matcher(text).replaceAll(" ");
    }

    /** The encoded words of RFC 2047, each of whole characters. */
    private static String encoded(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        StringJoiner words = new StringJoiner(FOLD);
        int start = 0;
        while (start < bytes.length) {
            int end = Math.min(start + WORD_BYTES, bytes.length);
            while (end < bytes.length && (bytes[end] & 0xC0) == 0x80) {
                end--;
            }
            words.add("=?UTF-8?B?" + Base64.getEncoder().encodeToString(Arrays.copyOfRange(bytes, start, end)) + "?=");
            start = end;
        }
        return words.toString();
    }
}
