package dev.weir.streamql.declaration;

import java.util.List;
import java.util.Locale;

/** A connector or a format, with every option that it takes. */
public record Component(
        Role role, String name, List<String> aliases, String description, List<OptionDeclaration> options) {
    public enum Role {
        SOURCE,
        SINK,
        SOURCE_FORMAT,
        SINK_FORMAT;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    public boolean answersTo(String written) {
        return name.equalsIgnoreCase(written) || aliases.stream().anyMatch(written::equalsIgnoreCase);
    }
}
