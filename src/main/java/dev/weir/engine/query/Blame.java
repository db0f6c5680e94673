package dev.weir.engine.query;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Failures;
import dev.weir.engine.pattern.PatternProgram;
import dev.weir.streamql.plan.StreamPlan;
import org.jspecify.annotations.Nullable;

/** Where one query's failures go. A row of a join or a pattern is no stream's event, so its failure is that of the event that made it. */
final class Blame implements PatternProgram.Blame {
    private final Network network;
    private final String query;
    private @Nullable StreamPlan stream;
    private @Nullable Event event;

    Blame(Network network, String query) {
        this.network = network;
        this.query = query;
    }

    /** For rows that start with the stream's own attributes. */
    Failures of(StreamPlan origin) {
        return network.failures(query, origin.name(), origin.attributes(), origin.onError());
    }

    @Override
    public void on(StreamPlan origin, Event cause) {
        stream = origin;
        event = cause;
    }

    Failures ofLastBlamed() {
        return (row, cause) -> of(requireNonNull(stream)).record(requireNonNull(event), cause);
    }
}
