package dev.weir.format;

import dev.weir.engine.event.Values;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.plan.Option;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Text with {@code {{attribute}}} placeholders, each escaped for the place where it stands. */
public final class Template {
    /** Makes a value safe for one place, or throws {@link EventException}. */
    public interface Escape {
        String apply(@Nullable Object value);
    }

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{([^{}\"]++)}}");

    private record Placeholder(String before, int slot, Escape escape) {}

    private final List<Placeholder> placeholders = new ArrayList<>();
    private final String end;
    private final boolean wholeValue;

    /**
     * A placeholder that is the whole text is not escaped.
     *
     * @param escapes picks the escape for a place from all the fixed text before it
     */
    public Template(Option option, List<Attribute> attributes, Function<String, Escape> escapes) {
        String text = option.value();
        Matcher found = PLACEHOLDER.matcher(text);
        this.wholeValue = PLACEHOLDER.matcher(text).matches();
        StringBuilder fixed = new StringBuilder();
        int position = 0;
        while (found.find()) {
            String name = found.group(1).strip();
            int slot = Attribute.indexOf(attributes, name);
            if (slot < 0) {
                throw option.written().contains(found.group())
                        ? option.span()
                                .error(
                                        "the stream has no attribute '" + name + "'",
                                        Spelling.advice(name, Attribute.names(attributes)))
                        : option.span().error("a variable here holds a placeholder that names no attribute");
            }
            String before = text.substring(position, found.start());
            placeholders.add(new Placeholder(
                    before,
                    slot,
                    wholeValue
                            ? Values::text
                            : escapes.apply(fixed.append(before).toString())));
            position = found.end();
        }
        this.end = text.substring(position);
    }

    /** For a format that has no word for null. */
    static String textOrEmpty(@Nullable Object value) {
        return value == null ? "" : Values.text(value);
    }

    public boolean isWholeValue() {
        return wholeValue;
    }

    /** The value of a template that is one placeholder, as it is. */
    public @Nullable Object wholeValue(@Nullable Object[] values) {
        return values[placeholders.get(0).slot()];
    }

    /** Those of the attributes that it names. */
    public List<Integer> slots() {
        return placeholders.stream().map(Placeholder::slot).toList();
    }

    public boolean isFixed() {
        return placeholders.isEmpty();
    }

    public String render(@Nullable Object[] values) {
        if (wholeValue || isFixed()) {
            return wholeValue ? Values.text(values[placeholders.get(0).slot()]) : end;
        }
        StringBuilder text = new StringBuilder();
        for (Placeholder placeholder : placeholders) {
            text.append(placeholder.before()).append(placeholder.escape().apply(values[placeholder.slot()]));
        }
        return text.append(end).toString();
    }
}
