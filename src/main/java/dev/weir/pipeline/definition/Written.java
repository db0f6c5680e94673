package dev.weir.pipeline.definition;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.pipeline.message.DotPath;
import dev.weir.pipeline.message.Part;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.syntax.Name;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A value of the definition, which its reader takes as one kind of thing. What does not fit is an {@link
 * InvalidWorkerException} at its place, which never quotes the value of a variable. Where a variable has no value, a
 * stand-in lets the check go on, and the pipeline will not run.
 */
public final class Written {
    private static final Pattern DURATION = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?)(ms|s|m|h)");
    private static final Map<String, Integer> MILLISECONDS = Map.of("ms", 1, "s", 1000, "m", 60_000, "h", 3_600_000);
    private static final Duration LONGEST = Duration.ofHours(24);

    private final Reading reading;
    private final Name key;
    private final Node node;

    Written(Reading reading, Name key, Node node) {
        this.reading = reading;
        this.key = key;
        this.node = node;
    }

    public Reading reading() {
        return reading;
    }

    /** The name of the field that holds it, or that holds its array. */
    public Name key() {
        return key;
    }

    public Span span() {
        return node.span();
    }

    public boolean isArray() {
        return node.value() instanceof Node.Items;
    }

    public boolean isObject() {
        return node.value() instanceof Node.Members;
    }

    /** A string, a number or a bool, exactly as written. */
    public String literal() {
        if (node.value() == null || isArray() || isObject()) {
            throw misfit("a string, a number or a bool");
        }
        return Values.text(node.value());
    }

    public String text() {
        return parsed(Optional::of, "", "");
    }

    public boolean flag() {
        return choice(List.of("true", "false")).equals("true");
    }

    public String choice(Collection<String> choices) {
        return parsed(
                text -> choices.stream().filter(text::equalsIgnoreCase).findFirst(),
                choices.iterator().next(),
                Spelling.advice(literal(), choices));
    }

    public int whole(int least, int most) {
        return parsed(
                text -> Optional.of(text)
                        .filter(digits -> digits.matches("-?\\d{1,10}"))
                        .map(Long::valueOf)
                        .filter(number -> number >= least && number <= most)
                        .map(Long::intValue),
                least,
                "use a whole number from " + least + " to " + most);
    }

    public Duration duration() {
        return parsed(
                Written::duration,
                Duration.ofSeconds(1),
                "use a duration of up to 24h, such as \"500ms\" or \"1m30s\"");
    }

    private static Optional<Duration> duration(String text) {
        double milliseconds = DURATION.matcher(text)
                .results()
                .mapToDouble(
                        piece -> Double.parseDouble(piece.group(1)) * requireNonNull(MILLISECONDS.get(piece.group(2))))
                .sum();
        return !text.isEmpty() && DURATION.matcher(text).replaceAll("").isEmpty() && milliseconds <= LONGEST.toMillis()
                ? Optional.of(Duration.ofMillis(Math.round(milliseconds)))
                : Optional.empty();
    }

    public DotPath path() {
        try {
            return parsed(text -> Optional.of(DotPath.of(text)), DotPath.of("unset"), "");
        } catch (EventException tooDeep) {
            throw span().error(EventException.describe(tooDeep));
        }
    }

    /** The text with its variables filled in, as whatever the parser makes of it. */
    public <T> T parsed(Function<String, Optional<T>> parser, T standIn, String advice) {
        if (literal().contains(MessageFunction.OPENING)) {
            throw span().error("'" + key + "' is the same for all messages, so it cannot hold a function");
        }
        return reading.fill(literal(), span())
                .map(text -> parser.apply(text)
                        .orElseThrow(() -> span().error("'" + key + "' cannot be '" + literal() + "'", advice)))
                .orElse(standIn);
    }

    /** Any JSON, made for each message. The reader says how its strings and the names of its fields are made. */
    public Function<Part, @Nullable Object> json(Function<Written, Function<Part, String>> strings) {
        if (isArray()) {
            List<Function<Part, @Nullable Object>> items =
                    items().stream().map(item -> item.json(strings)).toList();
            return part -> {
                List<@Nullable Object> made = new ArrayList<>();
                items.forEach(item -> made.add(item.apply(part)));
                return made;
            };
        }
        if (isObject()) {
            Map<Function<Part, String>, Function<Part, @Nullable Object>> fields = new LinkedHashMap<>();
            members().forEach(member -> fields.put(strings.apply(member.name()), member.json(strings)));
            return part -> {
                Map<String, @Nullable Object> made = new LinkedHashMap<>();
                fields.forEach((name, value) -> made.put(name.apply(part), value.apply(part)));
                return made;
            };
        }
        return node.value() instanceof String ? strings.apply(this)::apply : part -> node.value();
    }

    /** The name of its field, as a value. */
    Written name() {
        return child(key, key.text());
    }

    /** What is left out, or null, is an empty array. */
    public List<Written> items() {
        if (node.value() instanceof Node.Items items) {
            return items.all().stream()
                    .map(item -> new Written(reading, key, item))
                    .toList();
        }
        return none("an array");
    }

    /** What is left out, or null, is an empty object. */
    public List<Written> members() {
        if (node.value() instanceof Node.Members members) {
            return members.all().stream()
                    .map(member -> new Written(reading, member.key(), member.node()))
                    .toList();
        }
        return none("an object");
    }

    /** An object with no fields but these. The owner is for messages, such as "the log processor". */
    public Fields fields(String owner, String... known) {
        Fields fields = new Fields(owner, this, members());
        fields.requireOnly(List.of(known));
        return fields;
    }

    Written child(Name name, @Nullable Object value) {
        return new Written(reading, name, new Node(name.span(), value));
    }

    private List<Written> none(String expected) {
        if (node.value() != null) {
            throw misfit(expected);
        }
        return List.of();
    }

    private InvalidWorkerException misfit(String expected) {
        String found = isArray() ? "an array" : isObject() ? "an object" : Values.describe(node.value());
        return span().error("'" + key + "' needs " + expected + " here, not " + found);
    }
}
