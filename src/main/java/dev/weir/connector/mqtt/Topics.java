package dev.weir.connector.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.format.Template;
import java.util.List;

/** What MQTT allows in a topic. A broker answers any other by closing the connection, with no cause given. */
final class Topics {
    private static final int MOST_BYTES = 65_535;

    private Topics() {}

    /** Whether it can be subscribed to: {@code +} is a whole level, and {@code #} is the whole of the last. */
    static boolean isFilter(String filter) {
        List<String> levels = List.of(filter.split("/", -1));
        return isText(filter)
                && !levels.subList(0, levels.size() - 1).contains("#")
                && levels.stream().allMatch(level -> level.length() == 1 || !hasWildcard(level));
    }

    /** Whether it can be published to. */
    static boolean isName(String topic) {
        return isText(topic) && !hasWildcard(topic);
    }

    /** Keeps a value within one level, and out of the broker's own topics. */
    static Template.Escape escapeAfter(String before) {
        return value -> {
            String text = Values.text(value);
            if (value == null || text.contains("/") || (before.isEmpty() && text.startsWith("$"))) {
                throw new EventException("a value in a topic cannot be null, hold a slash, or begin the topic with $");
            }
            return text;
        };
    }

    private static boolean hasWildcard(String text) {
        return text.contains("+") || text.contains("#");
    }

    private static boolean isText(String topic) {
        return !topic.isEmpty()
                && topic.getBytes(UTF_8).length <= MOST_BYTES
                && topic.codePoints().allMatch(Topics::isAllowed);
    }

    private static boolean isAllowed(int character) {
        boolean isNonCharacter = (character & 0xFFFE) == 0xFFFE || (character >= 0xFDD0 && character <= 0xFDEF);
        return !isNonCharacter
                && !Character.isISOControl(character)
                && Character.getType(character) != Character.SURROGATE;
    }
}
