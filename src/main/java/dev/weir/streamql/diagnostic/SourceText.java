package dev.weir.streamql.diagnostic;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** A worker's text under the name that its author knows it by. It shows diagnostics in place. */
public record SourceText(String name, String text) {
    /** How much of a long line is shown on each side of the place. */
    private static final int CONTEXT = 100;

    /** Lines and columns count from 1. */
    public record Position(int line, int column) {}

    public Position position(Span span) {
        int offset = offset(span.start());
        int line = 1 + (int) text.chars().limit(offset).filter(c -> c == '\n').count();
        return new Position(line, 1 + text.codePointCount(lineStart(offset), offset));
    }

    public String show(List<Diagnostic> diagnostics) {
        return diagnostics.stream().map(this::show).collect(joining("\n"));
    }

    public String show(Diagnostic diagnostic) {
        int start = offset(diagnostic.span().start());
        int from = Math.max(lineStart(start), start - CONTEXT);
        int to = start;
        while (to < Math.min(text.length(), start + CONTEXT) && text.charAt(to) != '\n' && text.charAt(to) != '\r') {
            to++;
        }
        int end = Math.min(to, offset(diagnostic.span().end()));
        Position position = position(diagnostic.span());
        String marker =
                " ".repeat(text.codePointCount(from, start)) + "^".repeat(Math.max(1, text.codePointCount(start, end)));
        return name + ":" + position.line() + ":" + position.column() + ": "
                + diagnostic.severity().label() + ": " + printable(diagnostic.message())
                + "\n  " + printable(text.substring(from, to))
                + "\n  " + (marker + " " + printable(diagnostic.advice())).stripTrailing();
    }

    private int offset(int codePoints) {
        return text.offsetByCodePoints(0, Math.min(codePoints, text.codePointCount(0, text.length())));
    }

    private int lineStart(int offset) {
        return text.lastIndexOf('\n', offset - 1) + 1;
    }

    private static String printable(String line) {
        return line.replaceAll("\\p{Cc}", " ");
    }
}
