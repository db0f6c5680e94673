package dev.weir.connector.call;

import dev.weir.streamql.plan.Options;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a sink may have sent that must not be shown. A destination can echo it in a response, and the reason why
 * a response does not fit quotes that response.
 */
final class Secrets {
    /** A quotation may be cut short, so the start of a secret is hidden too, from this length on. */
    private static final int SHORTEST = 4;

    private static final Pattern SECRET_OPTION = Pattern.compile(".*\\.(password|secret|token)");
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{([\\w.]+)");

    private final List<String> secrets;

    private Secrets(List<String> secrets) {
        this.secrets = secrets;
    }

    /** The sink's passwords, and the values of the variables that its options name. */
    static Secrets of(Options options, Map<String, String> environment) {
        Stream<String> passwords = options.given().entrySet().stream()
                .filter(option -> SECRET_OPTION.matcher(option.getKey()).matches())
                .map(option -> option.getValue().value());
        Stream<String> variables = options.given().values().stream()
                .flatMap(option -> VARIABLE.matcher(option.written()).results())
                .map(name -> environment.getOrDefault("WEIR_VAR_" + name.group(1), ""));
        return new Secrets(Stream.concat(passwords, variables).toList());
    }

    /** Adds the credentials in a request's Authorization header. */
    Secrets with(@Nullable String authorization) {
        return authorization == null
                ? this
                : new Secrets(Stream.concat(secrets.stream(), Stream.of(authorization.replaceFirst("^\\w+ ", "")))
                        .toList());
    }

    String hideIn(String text) {
        StringBuilder shown = new StringBuilder();
        int position = 0;
        while (position < text.length()) {
            int length = longestAt(text, position);
            if (length < SHORTEST) {
                shown.append(text.charAt(position++));
            } else {
                shown.append("***");
                position += length;
            }
        }
        return shown.toString();
    }

    private int longestAt(String text, int position) {
        int longest = 0;
        for (String secret : secrets) {
            int length = 0;
            while (length < Math.min(secret.length(), text.length() - position)
                    && secret.charAt(length) == text.charAt(position + length)) {
                length++;
            }
            longest = Math.max(longest, length);
        }
        return longest;
    }
}
