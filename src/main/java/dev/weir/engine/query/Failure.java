package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.Json;
import dev.weir.streamql.declaration.Attribute;
import java.util.List;

/**
 * An event that a query could not handle.
 *
 * @param origin the stream that the event came from, or the table that it could not change
 */
public record Failure(String query, String origin, List<Attribute> attributes, Event event, String cause) {
    public String describe() {
        return "query " + query + " failed on " + Json.text(Json.fields(attributes, event.values())) + ": " + cause;
    }
}
