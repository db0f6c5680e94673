package dev.weir.runtime.definition;

import dev.weir.connector.http.HttpSource;
import dev.weir.format.MessageReader;
import dev.weir.streamql.plan.StreamPlan;

/** One way into a stream. */
public record Intake(StreamPlan stream, HttpSource source) {
    public MessageReader reader() {
        return source.unpacker().reader();
    }
}
