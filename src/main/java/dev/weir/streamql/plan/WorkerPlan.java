package dev.weir.streamql.plan;

import dev.weir.streamql.declaration.Signature;
import dev.weir.streamql.diagnostic.Diagnostic;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A checked worker.
 *
 * @param name absent if the text gives none
 * @param instances among how many instances its partitions are spread; 1 if it is not split
 * @param tables those that it defines, and those that its aggregations and functions need
 * @param lookups every lookup that its queries make in a table, so that a store can index for them
 * @param called the functions and windows that it calls
 * @param unsetVariables errors that keep it from running here, though its text is sound
 */
public record WorkerPlan(
        @Nullable String name,
        String description,
        int instances,
        @Nullable Playback playback,
        List<StreamPlan> streams,
        List<TablePlan> tables,
        List<TriggerPlan> triggers,
        List<ScriptPlan> scripts,
        List<AggregationPlan> aggregations,
        List<QueryPlan> queries,
        List<Lookup> lookups,
        Set<Signature> called,
        List<Diagnostic> warnings,
        List<Diagnostic> unsetVariables) {

    /** Whether each partition of its topics has a state of its own. */
    public boolean isSplit() {
        return instances > 1;
    }

    public boolean keepsState() {
        return !stateOwners().isEmpty();
    }

    public Optional<StreamPlan> stream(String name) {
        return streams.stream().filter(stream -> stream.name().equals(name)).findFirst();
    }

    /** The streams that have a sink, and those that nothing reads, if a query could write to them by their plain name. */
    public List<StreamPlan> outputs() {
        return streams.stream()
                .filter(stream -> !stream.sinks().isEmpty()
                        || !(isRead(stream.name())
                                || stream.name().startsWith("!")
                                || stream.isInner()
                                || stream.window() != null))
                .toList();
    }

    public boolean isRead(String stream) {
        return Stream.concat(
                        queries.stream().map(QueryPlan::input),
                        aggregations.stream().map(AggregationPlan::input))
                .anyMatch(input -> input.streams().contains(stream));
    }

    /** Whether an event takes it microseconds, tables aside: it has no script and no loop, and calls only core and math functions. */
    public boolean isQuick() {
        return scripts.isEmpty()
                && queries.stream().noneMatch(QueryPlan::loops)
                && called.stream().allMatch(signature -> signature.name().matches("(math:)?\\w+"));
    }

    /** Every way in which it searches a table. */
    public Stream<Probe> probes(TablePlan table) {
        return Stream.concat(
                lookups.stream()
                        .filter(lookup -> lookup.table().equals(table))
                        .flatMap(lookup -> lookup.searches().stream().map(Lookup.Search::probe)),
                aggregations.stream()
                        .filter(aggregation -> aggregation.table().equals(table))
                        .flatMap(aggregation -> Stream.of(aggregation.rowProbe(), aggregation.olderProbe())));
    }

    /** The queries, named windows and aggregations whose state would be lost if the other plan took this one's place. */
    public List<String> stateLostTo(WorkerPlan next) {
        Map<String, String> lost = stateOwners();
        Set<String> kept = new HashSet<>(next.stateOwners().keySet());
        if (isSplit() != next.isSplit()) {
            // Only aggregations are kept in tables, which partitions share.
            kept.retainAll(aggregations.stream()
                    .map(aggregation -> aggregation.table().collection())
                    .toList());
        }
        lost.keySet().removeAll(kept);
        return List.copyOf(lost.values());
    }

    private Map<String, String> stateOwners() {
        Map<String, String> owners = new LinkedHashMap<>();
        for (StreamPlan stream : streams) {
            if (stream.window() != null) {
                owners.put(stream.window().stateKey(), stream.name());
            }
        }
        aggregations.forEach(aggregation -> owners.put(aggregation.table().collection(), aggregation.name()));
        queries.forEach(query -> owners.put(query.stateKey(), query.name()));
        owners.remove("");
        return owners;
    }
}
