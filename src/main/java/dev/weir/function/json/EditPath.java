package dev.weir.function.json;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A JSONPath of names, indexes and wildcards, along which a changed copy of a document is made. */
final class EditPath {
    private static final int LONGEST_PATH = 1000;
    private static final Pattern STEP = Pattern.compile(
            "\\.\\*|\\[\\*]|\\[(-?\\d{1,9})]|\\.([^.\\[\\]()*\\s]++)|\\['([^'\\\\]*+)']|\\[\"([^\"\\\\]*+)\"]");

    interface Edit {
        @Nullable
        Object of(@Nullable Object target);
    }

    /** With neither a name nor an index, it takes every child. */
    private record Step(@Nullable String name, @Nullable Integer index) {
        boolean takes(@Nullable Object key) {
            return index == null && (name == null || name.equals(Values.text(key)));
        }

        boolean takes(int position, int size) {
            return name == null && (index == null || position == (index < 0 ? size + index : index));
        }
    }

    private final List<Step> steps = new ArrayList<>();

    EditPath(String text) {
        if (text.length() > LONGEST_PATH) {
            throw new EventException("a JSONPath has at most " + LONGEST_PATH + " characters");
        }
        String path = text.startsWith("$") ? text.substring(1) : text.startsWith("[") ? text : "." + text;
        Matcher step = STEP.matcher(path);
        for (int at = 0; at < path.length(); at = step.end()) {
            if (!step.region(at, path.length()).lookingAt()) {
                throw new EventException("'" + text + "' is not a JSONPath of names, indexes and wildcards");
            }
            String name = step.group(2) != null ? step.group(2) : step.group(3) != null ? step.group(3) : step.group(4);
            steps.add(new Step(name, step.group(1) == null ? null : Integer.valueOf(step.group(1))));
        }
    }

    /** Where the path leads nowhere, the result equals the document. */
    @Nullable
    Object edited(@Nullable Object document, Edit edit) {
        return edited(document, 0, edit);
    }

    private @Nullable Object edited(@Nullable Object value, int depth, Edit edit) {
        if (depth == steps.size()) {
            return edit.of(value);
        }
        Step step = steps.get(depth);
        if (value instanceof Map<?, ?> map) {
            Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
            map.forEach((key, child) -> copy.put(key, step.takes(key) ? edited(child, depth + 1, edit) : child));
            return copy;
        }
        if (value instanceof Collection<?> items) {
            List<@Nullable Object> copy = new ArrayList<>(items.size());
            for (Object child : items) {
                copy.add(step.takes(copy.size(), items.size()) ? edited(child, depth + 1, edit) : child);
            }
            return copy;
        }
        return value;
    }
}
