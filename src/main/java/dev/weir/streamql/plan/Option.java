package dev.weir.streamql.plan;

import dev.weir.streamql.diagnostic.Span;

/**
 * An option's value, with its variables filled in. A variable may be a secret, so a message quotes
 * {@code written}, never {@code value}.
 */
public record Option(String value, String written, Span span) {
    @Override
    public String toString() {
        return written;
    }
}
