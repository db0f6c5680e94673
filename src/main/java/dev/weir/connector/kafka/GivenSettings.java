package dev.weir.connector.kafka;

import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The client settings that a user gave, in options of their own or in {@code optional.configuration}. A setting
 * reaches a client only if something takes it from here by its name.
 */
final class GivenSettings {
    static final OptionDeclaration CONFIGURATION =
            OptionDeclaration.text("optional.configuration", "Settings of Kafka's client, as `name:value,name:value`.");

    /** A value may have commas, so only one before a name ends it. */
    private static final Pattern SEPARATOR = Pattern.compile(",(?=\\s*+(?:[a-z][a-z0-9.]*+\\s*+:|$))");

    private static final Pattern ITEM = Pattern.compile("\\s*+([a-z][a-z0-9.]*+)\\s*+:(.*)", Pattern.DOTALL);

    /** Going on without one of these would surprise the user. None would reach a client in any case. */
    private static final Pattern REFUSED = Pattern.compile(".*\\.(location|url|class|classes|reporters|(de)?serializer)"
            + "|.*\\bproviders?\\b.*|sasl\\..*|partition\\.assignment\\.strategy");

    private final Option list;
    private final Consumer<Diagnostic> warnings;
    private final List<OptionDeclaration> own;
    private final Map<String, Option> left = new LinkedHashMap<>();

    /** @param own the options that are settings of the same name */
    GivenSettings(Options options, List<OptionDeclaration> own, Consumer<Diagnostic> warnings) {
        this.list = options.find(CONFIGURATION).orElse(new Option("", "", options.span()));
        this.warnings = warnings;
        this.own = own;
        own.forEach(declaration -> options.find(declaration).ifPresent(option -> left.put(declaration.name(), option)));
        SEPARATOR.splitAsStream(list.value()).filter(item -> !item.isBlank()).forEach(this::add);
    }

    private void add(String item) {
        Matcher parts = ITEM.matcher(item);
        if (!parts.matches()) {
            throw list.span().error(CONFIGURATION.name() + " must be written as name:value,name:value");
        }
        if (left.put(parts.group(1), new Option(parts.group(2).strip(), list.written(), list.span())) != null) {
            throw list.span().error(quote(parts.group(1)) + " is given twice", "keep one");
        }
    }

    Optional<Option> take(String name) {
        return Optional.ofNullable(left.remove(name));
    }

    /** In the letter case of the choices. */
    Optional<String> takeChoice(String name, List<String> choices) {
        return take(name)
                .map(option -> choices.stream()
                        .filter(option.value()::equalsIgnoreCase)
                        .findFirst()
                        .orElseThrow(
                                () -> option.span().error(name + " must be one of " + String.join(", ", choices))));
    }

    Span span() {
        return list.span();
    }

    void warnOf(String name, Option option, String reason) {
        warnings.accept(option.span().warning(quote(name) + " has no effect", reason));
    }

    /** Refuses, or warns of, all that has not been taken. */
    void finish() {
        left.forEach((name, option) -> {
            if (REFUSED.matcher(name).matches()) {
                throw option.span()
                        .error(
                                quote(name)
                                        + " is refused, since it could make Kafka's client load a class, read a file or call out",
                                name.startsWith("ssl.")
                                        ? "give the PEM text in ssl.truststore.certificates, ssl.keystore.certificate.chain and ssl.keystore.key"
                                        : "");
            }
            warnOf(name, option, "Weir does not pass it on to Kafka's client");
        });
    }

    /** What looks like a name may be a part of a secret, if a variable gave it. */
    private String quote(String name) {
        return list.written().contains(name)
                        || own.stream().anyMatch(option -> option.name().equals(name))
                ? "the setting '" + name + "'"
                : "a setting in a variable";
    }
}
