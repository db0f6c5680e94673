package dev.weir.streamql.parse;

import dev.weir.streamql.grammar.StreamQlParser.ClauseContext;
import dev.weir.streamql.grammar.StreamQlParser.DeleteClauseContext;
import dev.weir.streamql.grammar.StreamQlParser.EventKindsContext;
import dev.weir.streamql.grammar.StreamQlParser.FromClauseContext;
import dev.weir.streamql.grammar.StreamQlParser.GroupClauseContext;
import dev.weir.streamql.grammar.StreamQlParser.HavingClauseContext;
import dev.weir.streamql.grammar.StreamQlParser.InsertClauseContext;
import dev.weir.streamql.grammar.StreamQlParser.LimitClauseContext;
import dev.weir.streamql.grammar.StreamQlParser.OffsetClauseContext;
import dev.weir.streamql.grammar.StreamQlParser.OrderClauseContext;
import dev.weir.streamql.grammar.StreamQlParser.QueryContext;
import dev.weir.streamql.grammar.StreamQlParser.RateClauseContext;
import dev.weir.streamql.grammar.StreamQlParser.SelectClauseContext;
import dev.weir.streamql.grammar.StreamQlParser.UpdateClauseContext;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.EventKinds;
import dev.weir.streamql.syntax.ExpressionSyntax;
import dev.weir.streamql.syntax.InputSyntax;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.QuerySyntax;
import dev.weir.streamql.syntax.QuerySyntax.Action;
import dev.weir.streamql.syntax.QuerySyntax.Assignment;
import dev.weir.streamql.syntax.QuerySyntax.Column;
import dev.weir.streamql.syntax.QuerySyntax.Having;
import dev.weir.streamql.syntax.QuerySyntax.Rate;
import dev.weir.streamql.syntax.QuerySyntax.RateMode;
import dev.weir.streamql.syntax.QuerySyntax.SortKey;
import dev.weir.streamql.syntax.QuerySyntax.Verb;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Builds a query from its clauses, in whichever order the dialect puts them. */
final class QueryTrees {
    private final Set<String> seen = new HashSet<>();
    private @Nullable InputSyntax input;
    private List<Column> columns = List.of();
    private List<ExpressionSyntax> groupBy = List.of();
    private @Nullable Having having;
    private List<SortKey> orderBy = List.of();
    private @Nullable ExpressionSyntax limit;
    private @Nullable ExpressionSyntax offset;
    private @Nullable Rate rate;
    private @Nullable Action action;

    private QueryTrees() {}

    /** Builds one query from all the parts. The target is the stream or table of a {@code CREATE … AS}. */
    static QuerySyntax query(List<AnnotationSyntax> annotations, List<QueryContext> parts, @Nullable Name target) {
        QueryTrees query = new QueryTrees();
        if (target != null) {
            query.seen.add("output");
            query.action = new Action(Verb.INSERT, target, EventKinds.CURRENT, List.of(), null);
        }
        parts.forEach(part -> part.clause().forEach(query::add));
        return new QuerySyntax(
                annotations,
                query.input,
                query.columns,
                query.groupBy,
                query.having,
                query.orderBy,
                query.limit,
                query.offset,
                query.rate,
                query.action,
                Leaves.span(parts.get(0)));
    }

    static EventKinds kinds(@Nullable EventKindsContext context) {
        if (context != null && context.ALL() != null) {
            return EventKinds.ALL;
        }
        return context != null && context.EXPIRED() != null ? EventKinds.EXPIRED : EventKinds.CURRENT;
    }

    private void add(ClauseContext clause) {
        if (clause instanceof SelectClauseContext select) {
            once(clause, "SELECT");
            columns = select.column().stream()
                    .map(column -> new Column(
                            ExpressionTrees.expression(column.expression()), Leaves.optionalName(column.word())))
                    .toList();
        } else if (clause instanceof FromClauseContext from) {
            once(clause, "FROM");
            input = InputTrees.input(from.input());
        } else if (clause instanceof GroupClauseContext group) {
            once(clause, "GROUP BY");
            groupBy = ExpressionTrees.all(group.expression());
        } else if (clause instanceof HavingClauseContext condition) {
            if (having != null) {
                throw Leaves.span(condition.keyword)
                        .error(
                                "WHERE and HAVING are the same clause, and a query has one",
                                "filter the input with FROM Stream[condition]");
            }
            having = new Having(ExpressionTrees.expression(condition.expression()), condition.WHERE() != null);
        } else if (clause instanceof OrderClauseContext order) {
            once(clause, "ORDER BY");
            orderBy = order.sortKey().stream()
                    .map(key -> new SortKey(ExpressionTrees.expression(key.expression()), key.DESC() != null))
                    .toList();
        } else if (clause instanceof LimitClauseContext count) {
            once(clause, "LIMIT");
            limit = ExpressionTrees.expression(count.expression());
        } else if (clause instanceof OffsetClauseContext count) {
            once(clause, "OFFSET");
            offset = ExpressionTrees.expression(count.expression());
        } else if (clause instanceof RateClauseContext output) {
            once(clause, "OUTPUT rate");
            rate = rate(output);
        } else {
            once(clause, "output");
            action = action(clause);
        }
    }

    private void once(ClauseContext clause, String name) {
        if (!seen.add(name)) {
            throw Leaves.span(clause.getStart())
                    .error("this query already has its " + name, "is a ';' missing before it?");
        }
    }

    private static Rate rate(RateClauseContext context) {
        boolean byTime = context.duration() != null;
        return new Rate(
                context.which == null
                        ? RateMode.ALL
                        : RateMode.valueOf(context.which.getText().toUpperCase(Locale.ROOT)),
                byTime
                        ? Leaves.duration(context.duration())
                        : Leaves.count(context.INTEGER().getSymbol()),
                byTime,
                Leaves.span(context));
    }

    private static Action action(ClauseContext clause) {
        if (clause instanceof InsertClauseContext insert) {
            return new Action(
                    Verb.INSERT, Leaves.name(insert.streamName()), kinds(insert.eventKinds()), List.of(), null);
        }
        if (clause instanceof DeleteClauseContext delete) {
            return new Action(
                    Verb.DELETE,
                    Leaves.name(delete.name()),
                    kinds(delete.eventKinds()),
                    List.of(),
                    ExpressionTrees.optional(delete.expression()));
        }
        UpdateClauseContext update = (UpdateClauseContext) clause;
        List<Assignment> assignments = update.assignment().stream()
                .map(assignment -> new Assignment(
                        ExpressionTrees.reference(assignment.reference()),
                        ExpressionTrees.expression(assignment.expression())))
                .toList();
        return new Action(
                update.INSERT() == null ? Verb.UPDATE : Verb.UPSERT,
                Leaves.name(update.name()),
                kinds(update.eventKinds()),
                assignments,
                ExpressionTrees.optional(update.expression()));
    }
}
