package dev.weir.format;

import dev.weir.streamql.plan.Option;

/** Options that name what stands between cells, lines or events. */
final class Separators {
    private Separators() {}

    /** Stream QL strings have no escapes, so a line end or a tab is spelled with a backslash and read here. */
    static String of(Option option) {
        if (option.value().isEmpty()) {
            throw option.span().error("a separator cannot be empty");
        }
        return option.value().replace("\\r", "\r").replace("\\n", "\n").replace("\\t", "\t");
    }

    static String ofCells(Option option) {
        String delimiter = of(option);
        if (delimiter.chars().anyMatch(c -> c == '"' || c == '\r' || c == '\n')) {
            throw option.span().error("a delimiter cannot hold a double quote or a line end");
        }
        return delimiter;
    }
}
