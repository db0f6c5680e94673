package dev.weir.streamql.plan;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import java.util.List;

/**
 * A stream, defined or inferred.
 *
 * @param isDefined whether a statement defines it, so that it may take events from outside
 */
public record StreamPlan(
        String name,
        List<Attribute> attributes,
        boolean isDefined,
        List<Endpoint> sources,
        List<Endpoint> sinks,
        ErrorAction onError) {
    public static final Attribute ERROR = new Attribute("_error", Type.OBJECT);

    public static StreamPlan inferred(String name, List<Attribute> attributes) {
        return new StreamPlan(name, attributes, false, List.of(), List.of(), ErrorAction.LOG);
    }

    public static String faultsOf(String name) {
        return "!" + name;
    }
}
