package dev.weir.function.regex;

import static java.util.Objects.requireNonNullElse;

import dev.weir.engine.event.EventException;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Evaluator;
import dev.weir.function.common.Limits;
import dev.weir.function.common.Prepared;
import dev.weir.function.common.Strict;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What takes the place of a match. A constant may name groups, while text from an event stays text. */
public final class Replacement {
    private static final Pattern PART = Pattern.compile("(?s)([^$\\\\]++)|\\\\(.)|\\$(\\d)|\\$\\{(\\w++)}");

    private interface Part {
        @Nullable
        String of(Search search);
    }

    private final List<Part> parts;

    private Replacement(List<Part> parts) {
        this.parts = parts;
    }

    /** Replaces the first match or all of them. The arguments are the text, the pattern and the replacement. */
    public static Evaluator evaluator(Arguments arguments, boolean all) {
        Prepared<Regex> regex = Regex.at(arguments, 1);
        if (arguments.literal(2).isEmpty()) {
            return Strict.of(
                    arguments,
                    values -> regex.from(values[1])
                            .replace((String) values[0], new Replacement(List.of(search -> (String) values[2])), all));
        }
        Prepared<Replacement> replacement =
                Prepared.of(arguments, 1, pattern -> parse(arguments.text(2), regex.from(pattern)));
        return Strict.of(
                arguments,
                values -> regex.from(values[1]).replace((String) values[0], replacement.from(values[1]), all));
    }

    private static Replacement parse(String text, Regex regex) {
        List<Part> parts = new ArrayList<>();
        Matcher part = PART.matcher(text);
        int at = 0;
        while (at < text.length()) {
            if (!part.region(at, text.length()).lookingAt()) {
                throw new EventException("in a replacement, write \\$ for a dollar sign and \\\\ for a backslash");
            }
            at = part.end();
            String name = part.group(4);
            if (name != null) {
                regex.checkGroup(name);
                parts.add(search -> search.group(name));
            } else if (part.group(3) != null) {
                // As in Java, a further digit belongs to the number only if the pattern has such a group.
                while (at < text.length()
                        && Character.isDigit(text.charAt(at))
                        && Integer.parseInt(text, part.start(3), at + 1, 10) <= regex.groups()) {
                    at++;
                }
                int number = Integer.parseInt(text, part.start(3), at, 10);
                regex.checkGroup(number);
                parts.add(search -> search.group(number));
            } else {
                String plain = requireNonNullElse(part.group(1), part.group(2));
                parts.add(search -> plain);
            }
        }
        return new Replacement(parts);
    }

    void appendTo(StringBuilder result, Search search) {
        for (Part part : parts) {
            Limits.append(result, requireNonNullElse(part.of(search), ""));
        }
    }
}
