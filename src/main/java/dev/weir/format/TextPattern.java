package dev.weir.format;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.LinearRegex;
import dev.weir.streamql.plan.Option;

/** A regular expression of the text format. RE2/J matches it in time that is linear in the text. */
final class TextPattern {
    /** How workers ask for the whole body. Its first group needs no search, and is the body exactly. */
    private static final String WHOLE_BODY = "((.|\\n)*)";

    private static final long MOST_STEPS = 200_000_000;

    private final com.google.re2j.Pattern pattern;

    TextPattern(Option option) {
        try {
            this.pattern = LinearRegex.compile(option.value());
        } catch (EventException unfit) {
            throw option.span()
                    .error(
                            "this pattern cannot be used: " + unfit.getMessage(),
                            "the syntax is RE2, which has no look-around and no back-references");
        }
    }

    int groups() {
        return pattern.groupCount();
    }

    /** A group of the first match, or {@link Mappings#MISSING}. A pattern that names no CR sees CRLF as LF. */
    Object find(String text, int group) {
        if (group <= 1 && pattern.pattern().equals(WHOLE_BODY)) {
            return new UntypedText(text);
        }
        if (text.length() * LinearRegex.stepsForACharacter(pattern) > MOST_STEPS) {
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
