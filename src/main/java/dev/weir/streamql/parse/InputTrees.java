package dev.weir.streamql.parse;

import dev.weir.streamql.grammar.StreamQlParser;
import dev.weir.streamql.grammar.StreamQlParser.DurationContext;
import dev.weir.streamql.grammar.StreamQlParser.FilterStepContext;
import dev.weir.streamql.grammar.StreamQlParser.FunctionStepContext;
import dev.weir.streamql.grammar.StreamQlParser.InputContext;
import dev.weir.streamql.grammar.StreamQlParser.JoinKindContext;
import dev.weir.streamql.grammar.StreamQlParser.PatternContext;
import dev.weir.streamql.grammar.StreamQlParser.PatternEventContext;
import dev.weir.streamql.grammar.StreamQlParser.PatternInputContext;
import dev.weir.streamql.grammar.StreamQlParser.PatternTermContext;
import dev.weir.streamql.grammar.StreamQlParser.RepetitionContext;
import dev.weir.streamql.grammar.StreamQlParser.SourceContext;
import dev.weir.streamql.grammar.StreamQlParser.SourceInputContext;
import dev.weir.streamql.grammar.StreamQlParser.StepContext;
import dev.weir.streamql.grammar.StreamQlParser.WindowStepContext;
import dev.weir.streamql.syntax.InputSyntax;
import dev.weir.streamql.syntax.InputSyntax.Conditions;
import dev.weir.streamql.syntax.InputSyntax.FilterSyntax;
import dev.weir.streamql.syntax.InputSyntax.FunctionSyntax;
import dev.weir.streamql.syntax.InputSyntax.Join;
import dev.weir.streamql.syntax.InputSyntax.JoinKind;
import dev.weir.streamql.syntax.InputSyntax.Match;
import dev.weir.streamql.syntax.InputSyntax.Single;
import dev.weir.streamql.syntax.InputSyntax.Source;
import dev.weir.streamql.syntax.InputSyntax.StepSyntax;
import dev.weir.streamql.syntax.InputSyntax.WindowSyntax;
import dev.weir.streamql.syntax.PatternSyntax;
import dev.weir.streamql.syntax.PatternSyntax.Chain;
import dev.weir.streamql.syntax.PatternSyntax.Count;
import dev.weir.streamql.syntax.PatternSyntax.Every;
import dev.weir.streamql.syntax.PatternSyntax.Logical;
import dev.weir.streamql.syntax.PatternSyntax.Occurrence;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Builds what follows {@code FROM}: a source, a join, a pattern or a sequence. */
final class InputTrees {
    private final List<Token> separators = new ArrayList<>();
    private OptionalLong within = OptionalLong.empty();

    private InputTrees() {}

    static InputSyntax input(InputContext context) {
        if (context instanceof PatternInputContext pattern) {
            return new InputTrees().match(pattern);
        }
        SourceInputContext input = (SourceInputContext) context;
        Conditions conditions = new Conditions(
                ExpressionTrees.optional(input.on),
                ExpressionTrees.all(input.within),
                ExpressionTrees.optional(input.per));
        Source first = source(input.source(0));
        return input.joinKind() == null
                ? new Single(first, conditions, Leaves.span(input))
                : new Join(first, joinKind(input.joinKind()), source(input.source(1)), conditions, Leaves.span(input));
    }

    private static JoinKind joinKind(JoinKindContext context) {
        if (context.side != null) {
            return JoinKind.valueOf(context.side.getText().toUpperCase(Locale.ROOT));
        }
        return context.OUTER() == null ? JoinKind.INNER : JoinKind.FULL;
    }

    private static Source source(SourceContext context) {
        return new Source(
                Leaves.name(context.streamName()),
                steps(context.step()),
                Leaves.optionalName(context.name()),
                !context.UNIDIRECTIONAL().isEmpty());
    }

    private static List<StepSyntax> steps(List<StepContext> contexts) {
        if (contexts.size() > Parsing.MOST_DEPTH) {
            throw Parsing.tooDeep(Leaves.span(contexts.get(Parsing.MOST_DEPTH)));
        }
        return contexts.stream().map(InputTrees::step).toList();
    }

    private static StepSyntax step(StepContext context) {
        if (context instanceof FilterStepContext filter) {
            return new FilterSyntax(ExpressionTrees.expression(filter.expression()));
        }
        return context instanceof WindowStepContext window
                ? new WindowSyntax(ExpressionTrees.call(window.call()))
                : new FunctionSyntax(ExpressionTrees.call(((FunctionStepContext) context).call()));
    }

    private Match match(PatternInputContext context) {
        PatternSyntax pattern = chain(context.pattern());
        limitTime(context.duration());
        if (pattern.occurrences().size() > Parsing.MOST_DEPTH) {
            throw Parsing.tooDeep(pattern.span());
        }
        for (Token separator : separators) {
            if (separator.getType() != separators.get(0).getType()) {
                throw Leaves.span(separator)
                        .error("'->' and ',' cannot be mixed", "a pattern uses '->', and a sequence uses ','");
            }
        }
        boolean consecutive = !separators.isEmpty() && separators.get(0).getType() == StreamQlParser.COMMA;
        return new Match(pattern, consecutive, within, Leaves.span(context));
    }

    private void limitTime(@Nullable DurationContext duration) {
        if (duration == null) {
            return;
        }
        if (within.isPresent()) {
            throw Leaves.span(duration).error("a pattern has one WITHIN, which covers all of it");
        }
        within = OptionalLong.of(Leaves.duration(duration));
    }

    private PatternSyntax chain(PatternContext context) {
        separators.addAll(context.separators);
        List<PatternSyntax> parts = new ArrayList<>();
        for (PatternTermContext term : context.patternTerm()) {
            PatternSyntax part = term(term);
            parts.add(term.EVERY() == null ? part : new Every(part, Leaves.span(term)));
        }
        return parts.size() == 1 ? parts.get(0) : new Chain(parts, Leaves.span(context));
    }

    private PatternSyntax term(PatternTermContext context) {
        if (context.pattern() != null) {
            limitTime(context.duration());
            return chain(context.pattern());
        }
        Occurrence first = occurrence(context.patternEvent(0));
        return context.logic == null
                ? first
                : new Logical(first, context.AND() != null, occurrence(context.patternEvent(1)), Leaves.span(context));
    }

    private static Occurrence occurrence(PatternEventContext context) {
        return new Occurrence(
                new Source(
                        Leaves.name(context.streamName()),
                        steps(context.step()),
                        Leaves.optionalName(context.name()),
                        false),
                context.repetition() == null ? null : count(context.repetition()),
                context.NOT() != null,
                context.duration() == null
                        ? OptionalLong.empty()
                        : OptionalLong.of(Leaves.duration(context.duration())),
                Leaves.span(context));
    }

    private static Count count(RepetitionContext context) {
        if (context.symbol != null) {
            return new Count(context.PLUS() == null ? 0 : 1, context.QUESTION() == null ? PatternSyntax.UNBOUNDED : 1);
        }
        if (context.exactly != null) {
            return new Count(Leaves.count(context.exactly), Leaves.count(context.exactly));
        }
        return new Count(
                context.least == null ? 0 : Leaves.count(context.least),
                context.most == null ? PatternSyntax.UNBOUNDED : Leaves.count(context.most));
    }
}
