package dev.weir.format;

import dev.weir.engine.event.EventException;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads events from text: {@code name:value} lines, or the groups of regular expressions. */
final class TextReader implements MessageReader {
    static final String USUAL_DELIMITER = "~~~~~~~~~~";

    private static final OptionDeclaration REGEX = OptionDeclaration.family(
            "regex", "A regular expression, such as `regex.A`. The mapping `A[1]` is its first group.");
    private static final OptionDeclaration GROUPING = OptionDeclaration.flag(
            "event.grouping.enabled",
            false,
            "Whether a message holds several events, with a delimiter line between them.");
    private static final OptionDeclaration DELIMITER = OptionDeclaration.text(
                    "delimiter", "The line between events. Giving it turns grouping on.")
            .orElse(USUAL_DELIMITER);
    private static final OptionDeclaration NEW_LINE = OptionDeclaration.text(
                    "new.line.character", "What ends a line, besides LF and CRLF.")
            .orElse("\\n");
    static final Component COMPONENT = new Component(
            Component.Role.SOURCE_FORMAT,
            "text",
            List.of(),
            "A `name:value` line for each attribute, or any text that regular expressions take apart.",
            List.of(REGEX, Mappings.FAIL_ON_MISSING, GROUPING, DELIMITER, NEW_LINE));

    private static final Pattern GROUP = Pattern.compile("\\s*+(\\w++)(?:\\[(\\d{1,4})])?\\s*+");

    /** The text of one event, and its lines if any attribute goes by name. */
    private record Piece(String text, Map<String, @Nullable UntypedText> named) {}

    private final Mappings<Piece> mappings;
    private final String newLine;
    private final @Nullable Pattern delimiter;
    private final @Nullable TextLines lines;

    TextReader(Endpoint source, List<Attribute> attributes) {
        Options options = source.options();
        Map<String, Option> patterns = KeyedOptions.members(options, REGEX);
        Map<String, Option> unused = new LinkedHashMap<>(patterns);
        this.mappings = new Mappings<>(
                attributes,
                source.mappings(),
                options.flag(Mappings.FAIL_ON_MISSING),
                field -> field.mapping() == null
                        ? piece -> piece.named().containsKey(field.key())
                                ? piece.named().get(field.key())
                                : Mappings.MISSING
                        : group(field.mapping(), patterns, unused));
        unused.forEach((name, pattern) -> {
            throw pattern.span()
                    .error("no mapping uses regex." + name, "map an attribute to '" + name + "[1]', or remove it");
        });
        this.newLine = Separators.of(options.get(NEW_LINE));
        this.delimiter = delimiter(options);
        this.lines = mappings.unmapped().isEmpty() ? null : new TextLines(mappings.unmapped());
    }

    /** A name with no number is the first group, or the whole match if there is none. */
    private static Mappings.Finder<Piece> group(
            Option mapping, Map<String, Option> patterns, Map<String, Option> unused) {
        Matcher parts = GROUP.matcher(mapping.value());
        Option written = parts.matches() ? patterns.get(parts.group(1)) : null;
        if (written == null) {
            throw mapping.span()
                    .error("'" + mapping + "' names no regular expression", "give regex.A='…', and map to 'A[1]'");
        }
        unused.remove(parts.group(1));
        TextPattern pattern = new TextPattern(written);
        int group = parts.group(2) == null ? Math.min(1, pattern.groups()) : Integer.parseInt(parts.group(2));
        if (group > pattern.groups()) {
            throw mapping.span().error("regex." + parts.group(1) + " has no group " + group);
        }
        return piece -> pattern.find(piece.text(), group);
    }

    private static @Nullable Pattern delimiter(Options options) {
        if (!options.flag(GROUPING)) {
            if (!options.given().containsKey(DELIMITER.name())) {
                return null;
            }
            if (options.given().containsKey(GROUPING.name())) {
                throw options.get(DELIMITER).span().error("a delimiter needs event.grouping.enabled='true'");
            }
        }
        return Pattern.compile("(?:\\A|\\r?\\n)[ \\t]*+" + Pattern.quote(Separators.of(options.get(DELIMITER)))
                + "[ \\t]*+(?:\\r?\\n|\\z)");
    }

    @Override
    public List<@Nullable Object[]> read(Message message) {
        String body = BodyText.of(message);
        String text = newLine.equals("\r\n") ? body : body.replace(newLine, "\n");
        if (lines != null && text.isBlank()) {
            throw new EventException("the body is empty; send a name:value line for each attribute");
        }
        Stream<String> pieces = delimiter == null
                ? Stream.of(text)
                : delimiter.splitAsStream(text).filter(piece -> !piece.isBlank());
        List<@Nullable Object[]> events = new ArrayList<>();
        pieces.forEachOrdered(piece -> mappings.add(
                events,
                message,
                () -> new Piece(piece, lines == null ? Map.of() : lines.parse(piece.replace("\r\n", "\n")))));
        return events;
    }

    @Override
    public boolean mayBeSlow() {
        return true;
    }

    @Override
    public Optional<Example> example() {
        return mappings.unmapped().size() < mappings.fields().size()
                ? Optional.empty()
                : Optional.of(
                        mappings.example(TextWriter.CONTENT_TYPE, TextLines.text(mappings.exampleFields(), "\n")));
    }
}
