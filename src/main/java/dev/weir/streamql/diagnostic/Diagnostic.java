package dev.weir.streamql.diagnostic;

import java.util.Locale;

/** Where, what, and what to do. The advice may be empty. */
public record Diagnostic(Severity severity, Span span, String message, String advice) {
    public enum Severity {
        ERROR,
        WARNING;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
