package dev.weir.streamql.plan;

import dev.weir.streamql.diagnostic.Diagnostic;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A checked worker.
 *
 * @param name absent if the text gives none
 * @param lookups every lookup that it makes in a table, so that a store can index for them
 * @param unsetVariables errors that keep it from running here, though its text is sound
 */
public record WorkerPlan(
        @Nullable String name,
        String description,
        List<StreamPlan> streams,
        List<TablePlan> tables,
        List<QueryPlan> queries,
        List<Lookup> lookups,
        List<Diagnostic> warnings,
        List<Diagnostic> unsetVariables) {

    public Optional<StreamPlan> stream(String name) {
        return streams.stream().filter(stream -> stream.name().equals(name)).findFirst();
    }

    /** The streams that have a sink, or that nothing reads. */
    public List<StreamPlan> outputs() {
        return streams.stream()
                .filter(stream -> !stream.sinks().isEmpty()
                        || !(isRead(stream.name()) || stream.name().startsWith("!")))
                .toList();
    }

    public boolean isRead(String stream) {
        return queries.stream().anyMatch(query -> query.input().streams().contains(stream));
    }

    /** The queries whose state would be lost if the other plan took this one's place. */
    public List<String> stateLostTo(WorkerPlan next) {
        Set<String> kept = next.queries.stream().map(QueryPlan::stateKey).collect(Collectors.toSet());
        return queries.stream()
                .filter(query -> !query.stateKey().isEmpty() && !kept.contains(query.stateKey()))
                .map(QueryPlan::name)
                .toList();
    }
}
