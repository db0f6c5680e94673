package dev.weir.streamql.syntax;

import dev.weir.streamql.diagnostic.Span;

/** An identifier without its back-ticks. The name of an inner or a fault stream keeps its # or !. */
public record Name(String text, Span span) {
    public boolean is(String other) {
        return text.equalsIgnoreCase(other);
    }

    @Override
    public String toString() {
        return text;
    }
}
