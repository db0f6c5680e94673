package dev.weir.streamql.plan;

import dev.weir.streamql.declaration.Component;
import java.util.Map;

/**
 * A source or a sink of a stream. Its options are those of the connector and of the format together.
 *
 * @param mappings for a source, where in a message each attribute is found; the others go by name
 */
public record Endpoint(
        Component connector,
        Component format,
        Options options,
        Map<String, Option> mappings,
        ErrorAction onError,
        Share share) {
    public Endpoint(
            Component connector, Component format, Options options, Map<String, Option> mappings, ErrorAction onError) {
        this(connector, format, options, mappings, onError, Share.ALL);
    }

    public Endpoint taking(Share part) {
        return new Endpoint(connector, format, options, mappings, onError, part);
    }
}
