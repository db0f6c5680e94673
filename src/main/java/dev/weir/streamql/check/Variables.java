package dev.weir.streamql.check;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The values of {@code ${name}} and {@code ${name:-fallback}} in a worker's options. */
public final class Variables {
    public static final Variables NONE = new Variables(Map.of());
    static final Pattern REFERENCE = Pattern.compile("\\$\\{([\\w.]+)(?::-([^}]*))?}");
    static final String PREFIX = "WEIR_VAR_";

    private final Map<String, String> values;

    private Variables(Map<String, String> values) {
        this.values = values;
    }

    /** Takes the variables named {@code WEIR_VAR_name}, and no others. */
    public static Variables from(Map<String, String> environment) {
        return new Variables(environment.entrySet().stream()
                .filter(entry -> entry.getKey().startsWith(PREFIX))
                .collect(Collectors.toUnmodifiableMap(
                        entry -> entry.getKey().substring(PREFIX.length()), Map.Entry::getValue)));
    }

    Optional<String> find(String name) {
        return Optional.ofNullable(values.get(name));
    }
}
