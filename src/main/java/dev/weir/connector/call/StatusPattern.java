package dev.weir.connector.call;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.LinearRegex;
import dev.weir.streamql.plan.Option;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The status codes that a regular expression matches. */
final class StatusPattern {
    private static final int LONGEST = 200;

    private StatusPattern() {}

    /** A doubled backslash counts as one: Macrometa's manual writes it so, and no status holds a backslash. */
    static Set<Integer> statuses(Option option) {
        String text = option.value().strip().replace("\\\\", "\\");
        String advice = "write a pattern such as '200' or '4\\d+'";
        if (text.length() > LONGEST) {
            throw option.span().error("this pattern is too large for a status code", advice);
        }
        try {
            com.google.re2j.Pattern pattern = LinearRegex.compile(text);
            Set<Integer> statuses = IntStream.range(200, 1000)
                    .filter(status -> pattern.matches(String.valueOf(status)))
                    .boxed()
                    .collect(Collectors.toUnmodifiableSet());
            if (statuses.isEmpty()) {
                throw option.span().error("'" + option + "' matches no status code", advice);
            }
            return statuses;
        } catch (EventException unfit) {
            throw option.span().error("this pattern cannot be used: " + unfit.getMessage(), advice);
        }
    }
}
