package dev.weir.streamql.plan;

import dev.weir.streamql.syntax.QuerySyntax;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a query's rows go. Its expressions read the selected row. */
public sealed interface Output {
    String target();

    /** The values are the stream's attributes, in its order and of its types. */
    record ToStream(String target, List<Expression> values) implements Output {}

    /**
     * A change to a table. With a lookup, it applies the assignments to the matching rows, or deletes
     * them. With no lookup, or in an upsert that finds no row, it inserts the values.
     */
    record ToTable(
            TablePlan table,
            QuerySyntax.Verb verb,
            @Nullable Lookup lookup,
            List<SetColumn> assignments,
            List<Expression> values)
            implements Output {
        @Override
        public String target() {
            return table.name();
        }
    }

    /** The value reads the same row as the lookup's condition, with the earlier assignments made. */
    record SetColumn(int column, Expression value) {}
}
