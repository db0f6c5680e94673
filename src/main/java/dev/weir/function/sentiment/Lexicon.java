package dev.weir.function.sentiment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The ratings of words and emoticons. */
final class Lexicon {
    private static final String RESOURCE = "/vader_sentiment_lexicon.txt";

    /** VADER rates from -4 to 4, and Macrometa's workers expect -5 to 5. */
    private static final BigDecimal SCALE = new BigDecimal("1.25");

    private static final int LONGEST_ENTRY = 40;
    private static final Pattern TOKEN = Pattern.compile("\\S++");
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}]++");
    private static final Map<String, Integer> RATINGS = load();

    private Lexicon() {}

    /** What stands between spaces is looked up whole, as an emoticon must be, and failing that word by word. */
    static int rate(String text) {
        int sum = 0;
        Matcher token = TOKEN.matcher(text);
        Matcher word = WORD.matcher(text);
        while (token.find()) {
            Integer whole = rating(token.group());
            if (whole != null) {
                sum += whole;
                continue;
            }
            word.region(token.start(), token.end());
            while (word.find()) {
                // The stem of a contraction is another word: "won't" has nothing of "won".
                boolean isStem = text.startsWith("'t", word.end()) || text.startsWith("’t", word.end());
                sum += isStem ? 0 : requireNonNullElse(rating(word.group()), 0);
            }
        }
        return sum;
    }

    private static @Nullable Integer rating(String entry) {
        if (entry.length() > LONGEST_ENTRY) {
            return null;
        }
        Integer asWritten = RATINGS.get(entry);
        return asWritten != null ? asWritten : RATINGS.get(entry.toLowerCase(Locale.ROOT));
    }

    private static Map<String, Integer> load() {
        Map<String, Integer> ratings = new HashMap<>();
        try (InputStream list = requireNonNull(Lexicon.class.getResourceAsStream(RESOURCE), RESOURCE + " is missing")) {
            new String(list.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> line.split("\t", -1))
                    // The list rates some numbers as slang, but in an event they are mostly just numbers.
                    .filter(fields -> !fields[0].chars().allMatch(Character::isDigit))
                    .forEach(fields -> ratings.put(
                            fields[0],
                            new BigDecimal(fields[1])
                                    .multiply(SCALE)
                                    .setScale(0, RoundingMode.HALF_UP)
                                    .intValue()));
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
        return ratings;
    }
}
