package dev.weir.connector.call;

import com.google.re2j.PatternSyntaxException;
import dev.weir.streamql.plan.Option;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The status codes that a regular expression matches. */
final class StatusPattern {
    private static final int LONGEST = 200;

    /** RE2/J spells out counted repetitions, and nested ones multiply. */
    private static final int MOST_REPETITIONS = 10_000;

    private static final Pattern COUNT = Pattern.compile("(\\d+),?}");

    private StatusPattern() {}

    /** A doubled backslash counts as one: Macrometa's manual writes it so, and no status holds a backslash. */
    static Set<Integer> statuses(Option option) {
        String text = option.value().strip().replace("\\\\", "\\");
        String advice = "write a pattern such as '200' or '4\\d+'";
        if (text.length() > LONGEST || repetitions(text) > MOST_REPETITIONS) {
            throw option.span().error("this pattern is too large for a status code", advice);
        }
        try {
            com.google.re2j.Pattern pattern = com.google.re2j.Pattern.compile(text);
            Set<Integer> statuses = IntStream.range(200, 1000)
                    .filter(status -> pattern.matches(String.valueOf(status)))
                    .boxed()
                    .collect(Collectors.toUnmodifiableSet());
            if (statuses.isEmpty()) {
                throw option.span().error("'" + option + "' matches no status code", advice);
            }
            return statuses;
        } catch (PatternSyntaxException malformed) {
            throw option.span().error("'" + option + "' is not a regular expression", advice);
        }
    }

    private static double repetitions(String text) {
        return COUNT.matcher(text)
                .results()
                .mapToDouble(count -> Math.max(1, Double.parseDouble(count.group(1))))
                .reduce(1, (left, right) -> left * right);
    }
}
