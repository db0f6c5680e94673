package dev.weir.engine.event;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Compiles a user's pattern for RE2/J. It first reads it for what RE2/J would accept and should not: repeats that it would
 * spell out until memory is gone, letters that it cannot fold, and Java's syntax that it would misread.
 */
public final class LinearRegex {
    private static final int MOST_PARTS = 10_000;
    private static final int GROUPS_COPIED_IN_A_STEP = 16;
    private static final Pattern REPEAT = Pattern.compile("\\{(\\d++)(?:,(\\d*+))?}");
    private static final Pattern FLAGS = Pattern.compile("\\(\\?([a-zA-Z-]*+)([:)])");
    private static final Pattern ESCAPE = Pattern.compile("(?s)\\\\(?:[pPx]\\{[^}]*+}|[0-9]{1,2}|.)?");
    private static final Pattern JAVA_ESCAPE = Pattern.compile("\\\\(?:v|[1-9]\\d?)");

    /**
     * Ignoring case, RE2/J never finishes compiling U+1C80 to U+1C88, whose other cases do not lead back to
     * them. This finds those letters, and any escape or range that might take them in.
     */
    private static final Pattern UNFOLDABLE =
            Pattern.compile("[\\x{1C80}-\\x{1C88}]|\\\\x\\{|[\\x00-\\x{1C88}]-\\\\?[^\\x00-\\x{1C7F}]");

    private final String pattern;
    private final Deque<Long> groupStarts = new ArrayDeque<>();
    private int at;

    /** The parts so far with all repeats spelled out, and how many of them a repeat would now apply to. */
    private long parts;

    private long repeatable;

    private LinearRegex(String pattern) {
        this.pattern = pattern;
    }

    /** Throws {@link EventException} with the reason if RE2/J should not have it. */
    public static com.google.re2j.Pattern compile(String pattern) {
        LinearRegex screening = new LinearRegex(pattern);
        while (screening.at < pattern.length()) {
            screening.step();
            if (screening.parts > MOST_PARTS) {
                throw new EventException("with its repeats spelled out, it has more than " + MOST_PARTS + " parts");
            }
        }
        try {
            return com.google.re2j.Pattern.compile(pattern);
        } catch (com.google.re2j.PatternSyntaxException unfit) {
            throw new EventException(unfit.getDescription());
        } catch (StackOverflowError tooDeep) {
            throw new EventException("it is nested too deeply");
        }
    }

    /** At worst, each character advances every instruction, and each of those copies the groups. */
    public static long stepsForACharacter(com.google.re2j.Pattern compiled) {
        return compiled.programSize() * (1L + compiled.groupCount() / GROUPS_COPIED_IN_A_STEP);
    }

    private void step() {
        switch (pattern.charAt(at)) {
            case '\\' -> escapeOrQuote();
            case '[' -> characterClass();
            case '(' -> open();
            case ')' -> {
                at++;
                repeatable = ++parts - requireNonNullElse(groupStarts.poll(), 0L);
            }
            case '{' -> repeat();
            case '*', '+', '?' -> {
                at++;
                parts++;
                repeatable++;
            }
            default -> {
                at++;
                atom();
            }
        }
    }

    private void atom() {
        parts++;
        repeatable = 1;
    }

    private void escapeOrQuote() {
        if (!pattern.startsWith("\\Q", at)) {
            escape();
            atom();
            return;
        }
        int close = pattern.indexOf("\\E", at + 2);
        int end = close < 0 ? pattern.length() : close;
        for (int i = at + 2; i < end; i++) {
            atom();
        }
        at = end + 2;
    }

    private void escape() {
        String escape = requireNonNull(take(ESCAPE)).group();
        if (JAVA_ESCAPE.matcher(escape).matches()) {
            throw new EventException("it uses " + escape);
        }
    }

    private void characterClass() {
        at += pattern.startsWith("[^", at) ? 2 : 1;
        int first = at;
        while (at < pattern.length() && (at == first || pattern.charAt(at) != ']')) {
            if (pattern.charAt(at) == '[' || pattern.startsWith("&&", at)) {
                throw new EventException("it combines character classes");
            }
            if (pattern.charAt(at) == '\\') {
                escape();
            } else {
                at++;
            }
        }
        at++;
        atom();
    }

    private void open() {
        Matcher flags = take(FLAGS);
        if (flags == null) {
            at++;
        } else if (flags.group(1).contains("U")) {
            throw new EventException("it uses the flag U");
        } else if (flags.group(1).contains("i") && UNFOLDABLE.matcher(pattern).find()) {
            throw new EventException("it ignores case, and has a range or a character that may reach U+1C80");
        }
        if (flags == null || flags.group(2).equals(":")) {
            groupStarts.push(parts++);
        }
    }

    private void repeat() {
        Matcher repeat = take(REPEAT);
        if (repeat == null) {
            at++;
            atom();
            return;
        }
        String most = requireNonNullElse(repeat.group(2), "");
        long times = (long)
                Math.max(1, Math.min(MOST_PARTS + 1, Double.parseDouble(most.isEmpty() ? repeat.group(1) : most)));
        parts += repeatable * (times - 1);
        repeatable *= times;
    }

    private @Nullable Matcher take(Pattern token) {
        Matcher matcher = token.matcher(pattern).region(at, pattern.length());
        if (!matcher.lookingAt()) {
            return null;
        }
        at = matcher.end();
        return matcher;
    }
}
