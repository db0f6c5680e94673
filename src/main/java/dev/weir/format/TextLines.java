package dev.weir.format;

import static java.util.stream.Collectors.joining;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The default layout of the text format: a {@code name:value} line for each attribute. */
final class TextLines {
    private static final String END = "[ \\t]*+(?:,|\\n|\\z)";

    private final Pattern field;

    /** A comma in a bare value ends it only at the end of the line, or before one of these names. */
    TextLines(List<String> names) {
        String next = names.stream().map(Pattern::quote).collect(joining("|"));
        this.field = Pattern.compile("([^:\\n]++):[ \\t]*+(?:"
                + "(\"(?:[^\"\\\\]++|\\\\.)*+\")" + END
                + "|'([^'\\n]*+)'" + END
                + "|((?:[^,\\n]++|,(?![ \\t]*+(?:\\n|\\z|(?:" + next + ")[ \\t]*+:)))*+)" + END
                + ")\\s*+");
    }

    /** Each name with its {@link UntypedText}, or with null for a bare {@code null}. Lines end in LF. */
    Map<String, @Nullable UntypedText> parse(String lines) {
        String text = lines.strip();
        Map<String, List<String>> occurrences = new HashMap<>();
        Set<String> nulls = new HashSet<>();
        Matcher found = field.matcher(text);
        for (int at = 0; at < text.length(); at = found.end()) {
            if (!found.region(at, text.length()).lookingAt()) {
                throw new EventException("expected name:value but got "
                        + Values.describe(text.substring(at).lines().findFirst().orElse(""))
                        + "; other text needs regex.A, and several events need event.grouping.enabled");
            }
            String name = found.group(1).strip();
            String value = found.group(2) != null ? unquoted(found.group(2)) : found.group(3);
            if (value == null) {
                value = found.group(4).strip();
                if (value.equals("null")) {
                    nulls.add(name);
                }
            }
            occurrences.computeIfAbsent(name, unused -> new ArrayList<>()).add(value);
        }
        Map<String, @Nullable UntypedText> fields = new HashMap<>();
        occurrences.forEach((name, values) ->
                fields.put(name, values.size() == 1 && nulls.contains(name) ? null : new UntypedText(values)));
        return fields;
    }

    /** Double quotes hold JSON's escapes. Text that is no JSON string, such as "C:\data", is taken as it is. */
    private static String unquoted(String quoted) {
        try {
            return Values.text(Json.parse(quoted));
        } catch (EventException plain) {
            return quoted.substring(1, quoted.length() - 1);
        }
    }

    static String text(Map<String, ? extends @Nullable Object> fields, String newLine) {
        StringJoiner lines = new StringJoiner("," + newLine);
        fields.forEach((name, value) -> lines.add(name + ":"
                + Json.text(value instanceof Map || value instanceof Collection ? Json.text(value) : value)));
        return lines.toString();
    }
}
