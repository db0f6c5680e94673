package dev.weir.function.regex;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.LinearRegex;
import dev.weir.engine.event.Values;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Evaluator;
import dev.weir.function.common.Limits;
import dev.weir.function.common.Positions;
import dev.weir.function.common.Prepared;
import dev.weir.function.common.Strict;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A compiled regular expression. RE2/J matches it without backtracking. A constant that needs more, such as
 * look-around, is matched by Java's own library. Both work under a budget of steps.
 */
public final class Regex {
    private static final int LONGEST_CONSTANT = 10_000;
    private static final int LONGEST_FROM_EVENT = 1000;
    private static final int STEPS_FOR_BACKTRACKING_READ = 10;

    private final String pattern;
    private final int groups;
    private final Function<String, Search> searches;

    private Regex(String pattern, int groups, Function<String, Search> searches) {
        this.pattern = pattern;
        this.groups = groups;
        this.searches = searches;
    }

    /** The pattern that an argument gives. */
    public static Prepared<Regex> at(Arguments arguments, int index) {
        return Prepared.ofText(
                arguments, index, arguments.literal(index).isPresent() ? Regex::constant : Regex::fromEvent);
    }

    /** A pattern that a definition gives. Throws {@link EventException} if it is malformed. */
    public static Regex constant(String pattern) {
        checkLength(pattern, LONGEST_CONSTANT);
        try {
            return linear(pattern);
        } catch (EventException beyondRe2) {
            return backtracking(pattern);
        }
    }

    private static Regex fromEvent(String pattern) {
        checkLength(pattern, LONGEST_FROM_EVENT);
        try {
            return linear(pattern);
        } catch (EventException beyondRe2) {
            throw new EventException(
                    Values.describe(pattern) + " is not a pattern that an event may supply: " + beyondRe2.getMessage());
        }
    }

    private static void checkLength(String pattern, int longest) {
        if (pattern.length() > longest) {
            throw new EventException("the pattern has more than " + longest + " characters");
        }
    }

    private static Regex linear(String pattern) {
        var compiled = LinearRegex.compile(pattern);
        long steps = LinearRegex.stepsForACharacter(compiled);
        return new Regex(
                pattern,
                compiled.groupCount(),
                text -> new Search.Linear(compiled.matcher(new MeteredText(text, steps))));
    }

    private static Regex backtracking(String pattern) {
        try {
            Pattern compiled = Pattern.compile(pattern);
            return new Regex(
                    pattern,
                    compiled.matcher("").groupCount(),
                    text -> new Search.Backtracking(
                            compiled.matcher(new MeteredText(text, STEPS_FOR_BACKTRACKING_READ))));
        } catch (java.util.regex.PatternSyntaxException malformed) {
            throw new EventException(
                    Values.describe(pattern) + " is not a regular expression: " + malformed.getDescription());
        }
    }

    public boolean matches(String text) {
        return search(text, Search::matches);
    }

    boolean matchesStartOf(String text) {
        return search(text, Search::lookingAt);
    }

    public boolean occursIn(String text, int offset) {
        return search(text, search -> search.find(offset));
    }

    /** Gives one group of the first match, or null, from the arguments at the given positions. */
    public static Evaluator group(Arguments arguments, int textIndex, int patternIndex, int groupIndex) {
        Prepared<Regex> regex = at(arguments, patternIndex);
        Positions.vet(arguments, groupIndex, "the group");
        arguments
                .literal(patternIndex)
                .ifPresent(constant -> Prepared.vet(
                        arguments, groupIndex, number -> regex.from(constant).checkGroup((Integer) number)));
        return Strict.of(
                arguments,
                values -> regex.from(values[patternIndex])
                        .group((String) values[textIndex], (Integer) values[groupIndex]));
    }

    private @Nullable String group(String text, int number) {
        checkGroup(number);
        return search(text, search -> Optional.ofNullable(search.find() ? search.group(number) : null))
                .orElse(null);
    }

    void checkGroup(int number) {
        if (number < 0 || number > groups) {
            throw new EventException("the pattern has no group " + number);
        }
    }

    void checkGroup(String name) {
        if (!pattern.contains("(?<" + name + ">") && !pattern.contains("(?P<" + name + ">")) {
            throw new EventException("the pattern has no group named " + name);
        }
    }

    int groups() {
        return groups;
    }

    /** Hands over the pieces between the matches for as long as the visitor wants more. */
    public void split(String text, Predicate<String> visitor) {
        search(text, search -> {
            int from = 0;
            while (search.find()) {
                if (search.end() > 0 && !visitor.test(text.substring(from, search.start()))) {
                    return false;
                }
                from = search.end();
            }
            return visitor.test(text.substring(from));
        });
    }

    String replace(String text, Replacement replacement, boolean all) {
        return search(text, search -> {
            StringBuilder result = new StringBuilder();
            int from = 0;
            for (boolean more = true; more && search.find(); more = all) {
                Limits.append(result, text.substring(from, search.start()));
                replacement.appendTo(result, search);
                from = search.end();
            }
            Limits.append(result, text.substring(from));
            return result.toString();
        });
    }

    private <T> T search(String text, Function<Search, T> work) {
        try {
            return work.apply(searches.apply(text));
        } catch (StackOverflowError tooDeep) {
            throw new EventException("the match is nested too deeply; simplify the pattern");
        }
    }
}
