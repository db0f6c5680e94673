package dev.weir.streamql.check;

import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.diagnostic.Span;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The values of {@code ${name}} and {@code ${name:-fallback}} in a worker's options. */
public final class Variables {
    public static final Variables NONE = new Variables(Map.of());
    static final Pattern REFERENCE = Pattern.compile("\\$\\{([\\w.]+)(?::-([^}]*))?}");
    private static final String PREFIX = "WEIR_VAR_";

    /** The address that a Knative SinkBinding gives, under the same name in the environment and in a worker. */
    public static final String SINK = "K_SINK";

    private final Map<String, String> values;

    private Variables(Map<String, String> values) {
        this.values = values;
    }

    /** Takes the variables named {@code WEIR_VAR_name}, and {@code K_SINK}, and no others. */
    public static Variables from(Map<String, String> environment) {
        Map<String, String> values = new HashMap<>();
        sink(environment).ifPresent(address -> values.put(SINK, address));
        environment.forEach((name, value) -> {
            if (name.startsWith(PREFIX)) {
                values.put(name.substring(PREFIX.length()), value);
            }
        });
        return new Variables(Map.copyOf(values));
    }

    /** The value of {@code K_SINK}, unless it is blank. */
    public static Optional<String> sink(Map<String, String> environment) {
        return Optional.ofNullable(environment.get(SINK)).map(String::strip).filter(address -> !address.isEmpty());
    }

    /** How to give a variable its value. */
    static String advice(String name) {
        return name.equals(SINK)
                ? "bind the service to a sink with a SinkBinding, or set " + SINK + " where the worker runs"
                : "set " + PREFIX + name + " where the worker runs";
    }

    /** The text with its variables filled in. If one has no value, it gives nothing and reports that error. */
    public Optional<String> fill(String text, Span span, Consumer<Diagnostic> unset) {
        Matcher references = REFERENCE.matcher(text);
        StringBuilder filled = new StringBuilder();
        while (references.find()) {
            Optional<String> value = find(references.group(1)).or(() -> Optional.ofNullable(references.group(2)));
            if (value.isEmpty()) {
                span.error(references.group() + " has no value here", advice(references.group(1)))
                        .errors()
                        .forEach(unset);
                return Optional.empty();
            }
            references.appendReplacement(filled, Matcher.quoteReplacement(value.get()));
        }
        return Optional.of(references.appendTail(filled).toString());
    }

    Optional<String> find(String name) {
        return Optional.ofNullable(values.get(name));
    }
}
