package dev.weir.streamql.syntax;

import dev.weir.streamql.diagnostic.Span;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A query's clauses, whatever their order was. No columns means all of them. */
public record QuerySyntax(
        List<AnnotationSyntax> annotations,
        @Nullable InputSyntax input,
        List<Column> columns,
        List<ExpressionSyntax> groupBy,
        @Nullable Having having,
        List<SortKey> orderBy,
        @Nullable ExpressionSyntax limit,
        @Nullable ExpressionSyntax offset,
        @Nullable Rate rate,
        @Nullable Action action,
        Span span)
        implements Statement {

    /** Whether its selection calls a function whose name passes the test. */
    public boolean calls(Predicate<Name> test) {
        return Stream.of(
                        columns.stream().map(Column::expression),
                        groupBy.stream(),
                        Stream.ofNullable(having).map(Having::condition),
                        orderBy.stream().map(SortKey::expression))
                .flatMap(expressions -> expressions)
                .anyMatch(expression -> expression.calls(test));
    }

    public QuerySyntax withoutHaving() {
        return new QuerySyntax(annotations, input, columns, groupBy, null, orderBy, limit, offset, rate, action, span);
    }

    public record Column(
            ExpressionSyntax expression, @Nullable Name alias) {}

    public record Having(ExpressionSyntax condition, boolean writtenAsWhere) {}

    public record SortKey(ExpressionSyntax expression, boolean descending) {}

    /** {@code OUTPUT … EVERY}: a number of events, or of milliseconds if it is by time. */
    public record Rate(RateMode mode, long every, boolean byTime, Span span) {}

    public enum RateMode {
        ALL,
        FIRST,
        LAST,
        SNAPSHOT
    }

    /** What the query does with its rows. */
    public record Action(
            Verb verb,
            Name target,
            EventKinds kinds,
            List<Assignment> assignments,
            @Nullable ExpressionSyntax on) {}

    public enum Verb {
        INSERT,
        UPDATE,
        UPSERT,
        DELETE
    }

    public record Assignment(ExpressionSyntax.Reference attribute, ExpressionSyntax value) {}
}
