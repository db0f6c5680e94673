package dev.weir.pipeline.definition;

import dev.weir.engine.event.EventException;
import dev.weir.pipeline.message.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Text with functions such as {@code ${!error}} in it. What a function or a variable gives is never searched for more. */
public final class Interpolation implements Function<Part, String> {
    private static final int LONGEST = 16 * 1024 * 1024;

    /** A function, or else the escape {@code ${{text}}}, which stands for {@code ${text}}. */
    private static final Pattern SPECIAL = Pattern.compile(MessageFunction.CALL + "|\\$\\{(\\{[^{}]*+})}");

    private final List<Function<Part, String>> pieces = new ArrayList<>();

    public Interpolation(Written written) {
        String text = written.literal();
        int position = 0;
        for (MatchResult found : SPECIAL.matcher(text).results().toList()) {
            addFixed(text.substring(position, found.start()), written);
            String escaped = found.group(3);
            pieces.add(escaped == null ? MessageFunction.of(found, written).value() : part -> "$" + escaped);
            position = found.end();
        }
        addFixed(text.substring(position), written);
    }

    private void addFixed(String text, Written written) {
        String filled = written.reading().fill(text, written.span()).orElse("");
        pieces.add(part -> filled);
    }

    /** Throws {@link EventException} if a function has no text for this message, or all of them too much. */
    @Override
    public String apply(Part part) {
        StringBuilder text = new StringBuilder();
        for (Function<Part, String> piece : pieces) {
            if (text.append(piece.apply(part)).length() > LONGEST) {
                throw new EventException("a text with functions in it would be larger than 16 MB");
            }
        }
        return text.toString();
    }
}
