package dev.weir.runtime.trial;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import dev.weir.streamql.diagnostic.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One line of a test file: a move of the clock, an event to send, or a row to expect.
 *
 * @param number counted from 1
 */
public record TestLine(int number, OptionalLong at, Action action, String stream, Map<?, ?> event) {
    private static final List<String> KEYS = List.of("at", "send", "expect", "event");

    /** The year 10000. */
    private static final long LATEST = 253_402_300_800_000L;

    public enum Action {
        WAIT,
        SEND,
        EXPECT
    }

    /** Whether the text is in this format, and not plain events. */
    public static boolean isTestFormat(String text) {
        try {
            return text.lines()
                    .filter(line -> !line.isBlank())
                    .limit(1)
                    .map(Json::parse)
                    .anyMatch(first -> first instanceof Map<?, ?> fields
                            && KEYS.containsAll(fields.keySet())
                            && !Set.of("event").containsAll(fields.keySet()));
        } catch (EventException notOneLine) {
            return false;
        }
    }

    /** Skips blank lines. Throws {@link TrialException}. */
    public static List<TestLine> parseAll(String text) {
        List<TestLine> lines = new ArrayList<>();
        int number = 0;
        long latest = 0;
        for (String written : text.lines().toList()) {
            number++;
            if (written.isBlank()) {
                continue;
            }
            try {
                TestLine line = parse(number, written);
                if (line.at.orElse(latest) < latest) {
                    throw new EventException("'at' goes back in time, from " + latest);
                }
                latest = line.at.orElse(latest);
                lines.add(line);
            } catch (EventException malformed) {
                throw new TrialException(
                        number, EventException.describe(malformed).replace("at line 1, ", "at "));
            }
        }
        return lines;
    }

    private static TestLine parse(int number, String written) {
        if (!(Json.parse(written) instanceof Map<?, ?> fields)) {
            throw new EventException("expected a JSON object");
        }
        for (Object key : fields.keySet()) {
            if (!KEYS.contains(key)) {
                throw new EventException("unknown key '" + key + "'; " + Spelling.advice(String.valueOf(key), KEYS));
            }
        }
        OptionalLong at = fields.containsKey("at") ? OptionalLong.of(time(fields.get("at"))) : OptionalLong.empty();
        if (fields.size() == 1 && at.isPresent()) {
            return new TestLine(number, at, Action.WAIT, "", Map.of());
        }
        boolean sends = fields.containsKey("send");
        if (sends != fields.containsKey("expect")
                && fields.get(sends ? "send" : "expect") instanceof String stream
                && fields.get("event") instanceof Map<?, ?> event) {
            return new TestLine(number, at, sends ? Action.SEND : Action.EXPECT, stream, event);
        }
        throw new EventException(
                "a line has 'at' alone, or a stream's name in 'send' or 'expect' and an object in 'event'");
    }

    private static long time(@Nullable Object written) {
        if (Values.key(written) instanceof Long time && time >= 0 && time < LATEST) {
            return time;
        }
        throw new EventException("'at' must be milliseconds since 1970, but it is " + Values.describe(written));
    }
}
