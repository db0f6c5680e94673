package dev.weir.streamql.diagnostic;

import java.util.List;

/** A stretch of a worker's text, in code points from its start. The end is exclusive. */
public record Span(int start, int end) {
    public static final Span START = new Span(0, 0);

    public Span through(Span last) {
        return new Span(start, last.end);
    }

    public InvalidWorkerException error(String message) {
        return error(message, "");
    }

    public InvalidWorkerException error(String message, String advice) {
        return new InvalidWorkerException(List.of(new Diagnostic(Diagnostic.Severity.ERROR, this, message, advice)));
    }

    public Diagnostic warning(String message, String advice) {
        return new Diagnostic(Diagnostic.Severity.WARNING, this, message, advice);
    }
}
