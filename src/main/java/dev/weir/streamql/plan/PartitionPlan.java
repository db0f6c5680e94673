package dev.weir.streamql.plan;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Some queries that run apart for each key. A stream that has no key here goes to every key.
 *
 * @param keys by the name of a stream; an event goes to each key that is not null
 */
public record PartitionPlan(
        String stateKey, Map<String, Key> keys, @Nullable Purge purge) {
    /** A value, or the labels of some ranges, each of which applies if its condition holds. */
    public record Key(StreamPlan stream, @Nullable Expression value, List<Range> ranges) {}

    public record Range(Expression condition, String label) {}

    /** A key is forgotten at the first multiple of the interval after it has been idle so long. */
    public record Purge(long interval, long idle) {}
}
