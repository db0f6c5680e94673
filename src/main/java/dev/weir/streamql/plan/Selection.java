package dev.weir.streamql.plan;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.syntax.EventKinds;
import java.util.List;

/**
 * What a query makes of its input rows. Its expressions read a row laid out as the input's slots, then
 * the columns, then the aggregates.
 *
 * @param limit the most rows that one batch puts out
 */
public record Selection(
        int inputWidth,
        List<Attribute> attributes,
        List<Expression> columns,
        List<Expression.Call> aggregates,
        List<Expression> groupBy,
        Expression having,
        List<Sort> orderBy,
        long offset,
        long limit,
        EventKinds kinds) {

    public record Sort(Expression key, boolean descending) {}

    public Selection orderedBy(Expression key) {
        return new Selection(
                inputWidth,
                attributes,
                columns,
                aggregates,
                groupBy,
                having,
                List.of(new Sort(key, false)),
                offset,
                limit,
                kinds);
    }

    /** Whether a batch gives one row for each group, and not one for each event. */
    public boolean isGrouped() {
        return !aggregates.isEmpty() || !groupBy.isEmpty();
    }
}
