package dev.weir.streamql.declaration;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An option of a connector, a format or a definition. Names and choices match in any letter case.
 *
 * @param description for an option without effect, the reason
 */
public record OptionDeclaration(
        String name,
        Type type,
        List<String> choices,
        Use use,
        @Nullable String fallback,
        String description) {
    public enum Use {
        REQUIRED,
        OPTIONAL,
        /** Accepted with a warning. */
        NO_EFFECT,
        /** An error, because going on without it would surprise or expose the user. */
        REFUSED
    }

    public static OptionDeclaration text(String name, String description) {
        return new OptionDeclaration(name, Type.STRING, List.of(), Use.OPTIONAL, null, description);
    }

    /** Any number of options whose names go on from the prefix, such as {@code regex.A} from {@code regex}. */
    public static OptionDeclaration family(String prefix, String description) {
        return text(prefix + ".*", description);
    }

    public static OptionDeclaration flag(String name, boolean fallback, String description) {
        return new OptionDeclaration(
                name, Type.BOOL, List.of("true", "false"), Use.OPTIONAL, String.valueOf(fallback), description);
    }

    /** A whole number of at least 1. */
    public static OptionDeclaration count(String name, int fallback, String description) {
        return new OptionDeclaration(name, Type.INT, List.of(), Use.OPTIONAL, String.valueOf(fallback), description);
    }

    /** Milliseconds, or a duration such as {@code 10 sec}. */
    public static OptionDeclaration duration(String name, String description) {
        return new OptionDeclaration(name, Type.LONG, List.of(), Use.OPTIONAL, null, description);
    }

    /** The first choice is the default. */
    public static OptionDeclaration choice(String name, String description, String... choices) {
        return new OptionDeclaration(name, Type.STRING, List.of(choices), Use.OPTIONAL, choices[0], description);
    }

    public static List<OptionDeclaration> withoutEffect(String reason, String... names) {
        return unused(Use.NO_EFFECT, reason, names);
    }

    public static List<OptionDeclaration> refused(String reason, String... names) {
        return unused(Use.REFUSED, reason, names);
    }

    private static List<OptionDeclaration> unused(Use use, String reason, String... names) {
        return Stream.of(names)
                .map(name -> new OptionDeclaration(name, Type.STRING, List.of(), use, null, reason))
                .toList();
    }

    @SafeVarargs
    public static List<OptionDeclaration> all(List<OptionDeclaration>... groups) {
        return Stream.of(groups).flatMap(List::stream).toList();
    }

    public boolean isFamily() {
        return name.endsWith(".*");
    }

    /** For a family, what the key has after the prefix and its dot, if it is a member. */
    public Optional<String> member(String key) {
        int length = name.length() - 1;
        return isFamily() && key.length() > length && key.regionMatches(true, 0, name, 0, length)
                ? Optional.of(key.substring(length))
                : Optional.empty();
    }

    public boolean answersTo(String key) {
        return isFamily() ? member(key).isPresent() : name.equalsIgnoreCase(key);
    }

    public OptionDeclaration required() {
        return new OptionDeclaration(name, type, choices, Use.REQUIRED, null, description);
    }

    public OptionDeclaration orElse(String value) {
        return new OptionDeclaration(name, type, choices, use, value, description);
    }
}
