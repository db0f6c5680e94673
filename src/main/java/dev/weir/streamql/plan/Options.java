package dev.weir.streamql.plan;

import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Span;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Options that have been checked against their declarations.
 *
 * @param isComplete false if a variable has no value here, so that the options cannot be put to use
 */
public record Options(Map<String, Option> given, boolean isComplete, Span span) {
    /** The option as given, or its default. */
    public Optional<Option> find(OptionDeclaration declaration) {
        return Optional.ofNullable(given.get(declaration.name()))
                .or(() -> Optional.ofNullable(declaration.fallback()).map(value -> new Option(value, value, span)));
    }

    /** An option that is required or has a default. */
    public Option get(OptionDeclaration declaration) {
        return find(declaration).orElseThrow();
    }

    public String text(OptionDeclaration declaration) {
        return get(declaration).value();
    }

    public boolean flag(OptionDeclaration declaration) {
        return Boolean.parseBoolean(text(declaration));
    }

    public int count(OptionDeclaration declaration) {
        return Integer.parseInt(text(declaration));
    }

    public OptionalLong duration(OptionDeclaration declaration) {
        return find(declaration).stream()
                .mapToLong(option -> Long.parseLong(option.value()))
                .findFirst();
    }
}
