package dev.weir.function.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.function.common.Limits;
import dev.weir.function.common.Positions;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;
import java.util.List;
import java.util.function.UnaryOperator;

/** Work on texts that stays within bounds of time and size, whatever they hold. */
final class Texts {
    /** Java's own search takes the product of the two lengths at worst, so it gets short needles only. */
    private static final int LONGEST_SHORT_NEEDLE = 32;

    /** Java copies its whole result for each letter that changes length, as ß does, so it gets short parts only. */
    private static final int LONGEST_RECASED_PART = 128;

    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private Texts() {}

    static String charAt(String text, int index) {
        int offset = Positions.offset(text, index);
        if (offset == text.length()) {
            throw Positions.pastTheEnd(text, index);
        }
        return Character.toString(text.codePointAt(offset));
    }

    static String substring(String text, int index, int length) {
        int from = Positions.offset(text, index);
        int taken = Math.min(Positions.notNegative("the length", length), Positions.length(text) - index);
        return text.substring(from, text.offsetByCodePoints(from, taken));
    }

    static String join(List<?> values, String separator) {
        StringBuilder joined = new StringBuilder();
        String before = "";
        for (Object value : values) {
            Limits.append(joined, before);
            Limits.append(joined, Values.text(value));
            before = separator;
        }
        return joined.toString();
    }

    static String repeat(String text, int times) {
        Limits.checkLength((long) text.length() * Positions.notNegative("the count", times));
        return text.repeat(times);
    }

    /** By Knuth, Morris and Pratt's method where the needle is long. */
    static boolean contains(String text, String needle) {
        if (needle.length() <= LONGEST_SHORT_NEEDLE || needle.length() > text.length()) {
            return text.contains(needle);
        }
        int[] borders = new int[needle.length()];
        for (int i = 1; i < borders.length; i++) {
            borders[i] = extend(needle, borders, borders[i - 1], needle.charAt(i));
        }
        int matched = 0;
        for (int i = 0; i < text.length() && matched < borders.length; i++) {
            matched = extend(needle, borders, matched, text.charAt(i));
        }
        return matched == borders.length;
    }

    private static int extend(String needle, int[] borders, int matched, char next) {
        int length = matched;
        while (length > 0 && needle.charAt(length) != next) {
            length = borders[length - 1];
        }
        return needle.charAt(length) == next ? length + 1 : 0;
    }

    /** Parts end between words where they can, since a Greek sigma's small form depends on its place in the word. */
    static String recase(String text, UnaryOperator<String> change) {
        if (text.length() <= LONGEST_RECASED_PART) {
            return change.apply(text);
        }
        StringBuilder changed = new StringBuilder();
        int from = 0;
        while (from < text.length()) {
            String part = text.substring(from, Math.min(text.length(), from + LONGEST_RECASED_PART));
            int end = part.length();
            if (from + end < text.length()) {
                int space = part.lastIndexOf(' ');
                end = space >= 0 ? space + 1 : Character.isHighSurrogate(part.charAt(end - 1)) ? end - 1 : end;
            }
            Limits.append(changed, change.apply(part.substring(0, end)));
            from += end;
        }
        return changed.toString();
    }

    static String hex(String text) {
        if (!Values.isWellFormed(text)) {
            throw new EventException("the text has half of a surrogate pair, which UTF-8 cannot hold");
        }
        byte[] bytes = text.getBytes(UTF_8);
        Limits.checkLength(2L * bytes.length);
        return HEX.formatHex(bytes);
    }

    static String unhex(String digits) {
        try {
            return UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(HEX.parseHex(digits)))
                    .toString();
        } catch (IllegalArgumentException malformed) {
            throw new EventException("expected pairs of hexadecimal digits but got " + Values.describe(digits));
        } catch (CharacterCodingException notText) {
            throw new EventException("the bytes of " + Values.describe(digits) + " are not UTF-8");
        }
    }
}
