package dev.weir.streamql.syntax;

import dev.weir.streamql.diagnostic.Span;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

public sealed interface PatternSyntax {
    int UNBOUNDED = Integer.MAX_VALUE;

    Span span();

    /** Its events, in the order written. */
    List<Occurrence> occurrences();

    /**
     * One event, a counted run of events, or the absence of one. The source's alias is the name before
     * the equals sign.
     */
    record Occurrence(InputSyntax.Source source, @Nullable Count count, boolean absent, OptionalLong waiting, Span span)
            implements PatternSyntax {
        @Override
        public List<Occurrence> occurrences() {
            return List.of(this);
        }
    }

    record Count(int least, int most) {}

    record Logical(Occurrence left, boolean needsBoth, Occurrence right, Span span) implements PatternSyntax {
        @Override
        public List<Occurrence> occurrences() {
            return List.of(left, right);
        }
    }

    record Chain(List<PatternSyntax> parts, Span span) implements PatternSyntax {
        @Override
        public List<Occurrence> occurrences() {
            return parts.stream().flatMap(part -> part.occurrences().stream()).toList();
        }
    }

    record Every(PatternSyntax repeated, Span span) implements PatternSyntax {
        @Override
        public List<Occurrence> occurrences() {
            return repeated.occurrences();
        }
    }
}
