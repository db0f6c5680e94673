package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Signature;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Selection;
import dev.weir.streamql.syntax.EventKinds;
import dev.weir.streamql.syntax.ExpressionSyntax;
import dev.weir.streamql.syntax.ExpressionSyntax.Invocation;
import dev.weir.streamql.syntax.ExpressionSyntax.Reference;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.QuerySyntax;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks a query's {@code SELECT}, {@code GROUP BY}, {@code HAVING}, {@code ORDER BY} and {@code LIMIT}. */
final class SelectionChecker {
    /** A selection, and for each of its columns the name as written. */
    record Checked(Selection selection, List<Name> names) {}

    private final Checking checking;
    private final QuerySyntax query;
    private final Namespace input;
    private final int columnCount;
    private final List<Attribute> attributes = new ArrayList<>();
    private final List<Expression> columns = new ArrayList<>();
    private final List<Name> names = new ArrayList<>();
    private final List<Expression.Call> aggregates = new ArrayList<>();

    SelectionChecker(Checking checking, QuerySyntax query, Namespace input) {
        this.checking = checking;
        this.query = query;
        this.input = input;
        this.columnCount = query.columns().isEmpty()
                ? (int) input.parts().stream()
                        .flatMap(part -> part.attributes().stream())
                        .filter(SelectionChecker::isShown)
                        .count()
                : query.columns().size();
    }

    /** Columns need names of their own only where nothing else names them: in an inferred stream. */
    Checked check(EventKinds kinds, boolean needsNames) {
        if (query.columns().isEmpty()) {
            selectAll();
        }
        for (QuerySyntax.Column column : query.columns()) {
            add(
                    name(column, needsNames),
                    new ExpressionChecker(checking, input, this::aggregate).check(column.expression()));
        }
        List<Expression> groupBy = query.groupBy().stream().map(this::groupKey).toList();

        Part selected = Part.selection(List.copyOf(attributes), input.width());
        ExpressionChecker after = new ExpressionChecker(
                checking, new Namespace(List.of(selected), input, input.width() + columnCount), this::aggregate);
        QuerySyntax.Having written = query.having();
        Expression having = after.condition(written == null ? null : written.condition());
        if (written != null && written.writtenAsWhere() && !aggregates.isEmpty()) {
            refuseWhereOnInput(having, groupBy, written.condition().span());
        }
        List<Selection.Sort> orderBy =
                query.orderBy().stream().map(key -> sort(after, key)).toList();
        Selection selection = new Selection(
                input.width(),
                List.copyOf(attributes),
                List.copyOf(columns),
                List.copyOf(aggregates),
                groupBy,
                having,
                orderBy,
                count(query.offset(), 0),
                count(query.limit(), Long.MAX_VALUE),
                kinds);
        return new Checked(selection, List.copyOf(names));
    }

    private static boolean isShown(Attribute attribute) {
        return !Input.WindowStep.BOUNDS.contains(attribute);
    }

    private void selectAll() {
        Span span = query.input() == null ? query.span() : query.input().span();
        for (Part part : input.parts()) {
            for (int i = 0; i < part.attributes().size(); i++) {
                Name name = new Name(part.attributes().get(i).name(), span);
                if (Attribute.indexOf(attributes, name.text()) >= 0) {
                    throw span.error(
                            "more than one input has an attribute '" + name + "'", "list the attributes after SELECT");
                }
                if (isShown(part.attributes().get(i))) {
                    add(name, part.read(i, null));
                }
            }
        }
    }

    private void add(Name name, Expression column) {
        Attributes.add(attributes, name, column.type());
        columns.add(column);
        names.add(name);
    }

    private Name name(QuerySyntax.Column column, boolean needsNames) {
        ExpressionSyntax expression = column.expression();
        if (column.alias() != null) {
            return column.alias();
        }
        if (expression instanceof Reference reference) {
            return reference.name();
        }
        if (expression instanceof Invocation call) {
            String name = call.name().text().substring(call.name().text().indexOf(':') + 1);
            if (needsNames || Attribute.indexOf(attributes, name) < 0) {
                return new Name(name, call.span());
            }
        }
        if (needsNames) {
            throw expression.span().error("this value has no name", "add AS name");
        }
        return new Name("_" + (attributes.size() + 1), expression.span());
    }

    private Expression aggregate(List<Signature> overloads, Invocation written) {
        Expression.Call call = new ExpressionChecker(checking, input, (inner, nested) -> {
                    throw nested.name()
                            .span()
                            .error(
                                    "an aggregate cannot take another aggregate",
                                    "compute the inner one in a query of its own");
                })
                .call(overloads, written);
        aggregates.add(call);
        return new Expression.Slot(input.width() + columnCount + aggregates.size() - 1, call.type());
    }

    /** A key is an expression on the input, or the name of a column that is one. */
    private Expression groupKey(ExpressionSyntax key) {
        if (key instanceof Reference reference && reference.source() == null) {
            int column = Attribute.indexOf(attributes, reference.name().text());
            long owners = input.parts().stream()
                    .filter(part -> part.has(reference.name()))
                    .count();
            if (column >= 0 && owners != 1 && !columns.get(column).readsFrom(input.width())) {
                return columns.get(column);
            }
        }
        return new ExpressionChecker(checking, input).check(key);
    }

    /** In SQL such a WHERE would keep events out of the aggregates. Here it would not, and nobody means that. */
    private void refuseWhereOnInput(Expression condition, List<Expression> groupBy, Span span) {
        if (condition.contains(part ->
                part instanceof Expression.Slot slot && slot.index() < input.width() && !groupBy.contains(slot))) {
            throw span.error(
                    "WHERE tests the rows after aggregation, like HAVING",
                    "to filter the events first, write FROM Stream[condition]");
        }
    }

    private static Selection.Sort sort(ExpressionChecker expressions, QuerySyntax.SortKey key) {
        Expression checked = expressions.check(key.expression());
        if (checked.type() == Type.OBJECT || checked instanceof Expression.Constant) {
            throw key.expression()
                    .span()
                    .error(
                            "rows cannot be ordered by a constant or an object",
                            "name an attribute that is a number, a string or a bool");
        }
        return new Selection.Sort(checked, key.descending());
    }

    private static long count(@Nullable ExpressionSyntax syntax, long fallback) {
        if (syntax == null) {
            return fallback;
        }
        if (syntax instanceof ExpressionSyntax.Literal literal
                && literal.value() instanceof Integer count
                && count >= 0) {
            return count;
        }
        throw syntax.span().error("LIMIT and OFFSET take a whole number, 0 or more");
    }
}
