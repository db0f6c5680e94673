package dev.weir.streamql.syntax;

import dev.weir.streamql.diagnostic.Span;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** What follows {@code FROM}. */
public sealed interface InputSyntax {
    Span span();

    /** The streams, tables and windows that it names. */
    List<Name> names();

    record Single(Source source, Conditions conditions, Span span) implements InputSyntax {
        @Override
        public List<Name> names() {
            return List.of(source.name());
        }
    }

    record Join(Source left, JoinKind kind, Source right, Conditions conditions, Span span) implements InputSyntax {
        @Override
        public List<Name> names() {
            return List.of(left.name(), right.name());
        }
    }

    /** A pattern, or a sequence if its events must follow one another directly. */
    record Match(PatternSyntax pattern, boolean consecutive, OptionalLong within, Span span) implements InputSyntax {
        @Override
        public List<Name> names() {
            return pattern.occurrences().stream()
                    .map(occurrence -> occurrence.source().name())
                    .toList();
        }
    }

    record Source(
            Name name, List<StepSyntax> steps, @Nullable Name alias, boolean unidirectional) {
        /** The name by which expressions refer to it. */
        public Name label() {
            return alias == null ? name : alias;
        }
    }

    record Conditions(
            @Nullable ExpressionSyntax on,
            List<ExpressionSyntax> within,
            @Nullable ExpressionSyntax per) {}

    enum JoinKind {
        INNER,
        LEFT,
        RIGHT,
        FULL
    }

    sealed interface StepSyntax {}

    record FilterSyntax(ExpressionSyntax condition) implements StepSyntax {}

    record WindowSyntax(ExpressionSyntax.Invocation call) implements StepSyntax {}

    record FunctionSyntax(ExpressionSyntax.Invocation call) implements StepSyntax {}
}
