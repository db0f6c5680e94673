package dev.weir.streamql.plan;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.syntax.Comparison;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A named aggregation. Its table has a row for each granularity, period and group: the start of the period,
 * the selection's columns, and then three columns of its own.
 *
 * @param retention how long the rows of each of its granularities are kept
 * @param purgeInterval how often older rows are deleted, if they are
 */
public record AggregationPlan(
        String name,
        Input.StreamInput input,
        @Nullable Expression timestamp,
        Selection selection,
        TablePlan table,
        Map<Granularity, Long> retention,
        OptionalLong purgeInterval) {
    public static final Attribute START = new Attribute("AGG_TIMESTAMP", Type.LONG);
    public static final List<Attribute> OWN_COLUMNS = List.of(
            new Attribute("_granularity", Type.STRING),
            new Attribute("_group", Type.STRING),
            new Attribute("_state", Type.STRING));

    /** The columns that queries can name. */
    public List<Attribute> attributes() {
        return table.attributes().subList(0, granularityColumn());
    }

    public int granularityColumn() {
        return 1 + selection.columns().size();
    }

    /** Finds the row of one period, granularity and group. */
    public Probe rowProbe() {
        return Probe.equalTo(List.of(0, granularityColumn(), granularityColumn() + 1));
    }

    /** Finds the rows of one granularity before a time. */
    public Probe olderProbe() {
        return new Probe(
                List.of(new Probe.Bound(granularityColumn(), Comparison.EQUAL), new Probe.Bound(0, Comparison.LESS)));
    }
}
