package dev.weir.runtime.trial;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Json;
import dev.weir.streamql.plan.StreamPlan;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A row that a worker put out, and the clock when it did. */
public record EmittedRow(long at, StreamPlan stream, Event event) {
    public Map<String, @Nullable Object> fields() {
        return Json.fields(stream.attributes(), event.values());
    }

    /** The line of a test file that expects it. */
    public String asTestLine() {
        return "{\"at\":" + at + ",\"expect\":" + Json.text(stream.name()) + ",\"event\":" + Json.text(fields()) + "}";
    }
}
