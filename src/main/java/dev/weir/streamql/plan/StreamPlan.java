package dev.weir.streamql.plan;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Type;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A stream, defined or inferred, or a named window.
 *
 * @param isDefined whether a statement defines it as a stream, so that it may take events from outside
 */
public record StreamPlan(
        String name,
        List<Attribute> attributes,
        boolean isDefined,
        List<Endpoint> sources,
        List<Endpoint> sinks,
        ErrorAction onError,
        @Nullable NamedWindow window) {
    public static final Attribute ERROR = new Attribute("_error", Type.OBJECT);

    public static StreamPlan inferred(String name, List<Attribute> attributes) {
        return new StreamPlan(name, attributes, false, List.of(), List.of(), ErrorAction.LOG, null);
    }

    public static String faultsOf(String name) {
        return "!" + name;
    }

    /** The stored name of its source or sink at this index: the stream's name, numbered from the second on. */
    public String endpointName(int index) {
        return index == 0 ? name : name + "#" + (index + 1);
    }

    /** Whether it belongs to one partition, where each key has its own. */
    public boolean isInner() {
        return name.startsWith("#");
    }

    /** The attributes that its readers get. A named window may add the bounds of its batch. */
    public List<Attribute> readAttributes() {
        return window != null && window.step().stampsBounds()
                ? Stream.concat(attributes.stream(), Input.WindowStep.BOUNDS.stream())
                        .toList()
                : attributes;
    }
}
