package dev.weir.format;

import com.google.re2j.PatternSyntaxException;
import dev.weir.engine.event.EventException;
import dev.weir.streamql.plan.Option;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A regular expression of the text format. RE2/J matches it in time that is linear in the text. */
final class TextPattern {
    /** How workers ask for the whole body. Its first group needs no search, and is the body exactly. */
    private static final String WHOLE_BODY = "((.|\\n)*)";

    private static final int LONGEST = 10_000;
    private static final long MOST_PARTS = 1_000_000;
    private static final long MOST_STEPS = 200_000_000;
    private static final int GROUPS_COPIED_IN_A_STEP = 16;
    private static final Pattern REPEAT = Pattern.compile("\\{(?:\\d++,)?(\\d++),?}");
    private static final Pattern IGNORES_CASE = Pattern.compile("\\(\\?[a-zA-Z-]*i");

    /** Ignoring case, RE2/J never finishes compiling U+1C80 to U+1C88, or a range that takes them in. */
    private static final Pattern MAY_NOT_FOLD =
            Pattern.compile("[\\x{1C80}-\\x{1C88}]|\\\\x\\{|-\\\\?[^\\x00-\\x{1C7F}]");

    private final com.google.re2j.Pattern pattern;

    TextPattern(Option option) {
        String text = option.value();
        if (text.length() > LONGEST || mostParts(text) > MOST_PARTS) {
            throw option.span().error("this pattern is too large", "use fewer or smaller counted repeats");
        }
        if (IGNORES_CASE.matcher(text).find() && MAY_NOT_FOLD.matcher(text).find()) {
            throw option.span().error("this pattern cannot ignore case", "it may reach U+1C80; leave out the flag i");
        }
        try {
            this.pattern = com.google.re2j.Pattern.compile(text);
        } catch (PatternSyntaxException malformed) {
            throw option.span()
                    .error(
                            "this is not a regular expression: " + malformed.getDescription(),
                            "the syntax is RE2, which has no look-around and no back-references");
        } catch (StackOverflowError tooDeep) {
            throw option.span().error("this pattern is nested too deeply");
        }
    }

    /** RE2/J spells out counted repeats. Only one that follows a group or another repeat can multiply others. */
    private static double mostParts(String text) {
        double parts = text.length();
        double factor = 1;
        for (Matcher repeat = REPEAT.matcher(text); repeat.find(); ) {
            double times = Math.max(1, Double.parseDouble(repeat.group(1)));
            if (repeat.start() > 0 && ")}*+?E".indexOf(text.charAt(repeat.start() - 1)) >= 0) {
                factor *= times;
            } else {
                parts += times;
            }
        }
        return parts * factor;
    }

    int groups() {
        return pattern.groupCount();
    }

    /** A group of the first match, or {@link Mappings#MISSING}. A pattern that names no CR sees CRLF as LF. */
    Object find(String text, int group) {
        if (group <= 1 && pattern.pattern().equals(WHOLE_BODY)) {
            return new UntypedText(text);
        }
        if ((long) text.length() * pattern.programSize() * (1 + groups() / GROUPS_COPIED_IN_A_STEP) > MOST_STEPS) {
            throw new EventException("the text is too long for this pattern; simplify the pattern");
        }
        try {
            var matcher = pattern.matcher(pattern.pattern().contains("\\r") ? text : text.replace("\r\n", "\n"));
            String found = matcher.find() ? matcher.group(group) : null;
            return found == null ? Mappings.MISSING : new UntypedText(found);
        } catch (StackOverflowError tooDeep) {
            throw new EventException("the match is nested too deeply; simplify the pattern");
        }
    }
}
