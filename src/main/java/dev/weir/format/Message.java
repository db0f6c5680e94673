package dev.weir.format;

import java.util.Optional;
import java.util.function.Function;

/**
 * A message as it arrived.
 *
 * @param properties the transport's own values, such as HTTP headers, which a mapping reads as {@code trp:name}
 * @param mostEvents how many events it may hold
 */
public record Message(byte[] body, Function<String, Optional<String>> properties, int mostEvents) {
    /** The property that may name the body's media type and charset. */
    public static final String CONTENT_TYPE = "Content-Type";

    /** The property that holds the query of a request's URL, still percent-encoded. */
    public static final String QUERY = "QUERY_STRING";

    /** The property of a message that came with no body, and was given an empty JSON object for one. */
    public static final String NO_DATA = "(no data)";

    public Message with(String property, String value) {
        return new Message(
                body, name -> name.equals(property) ? Optional.of(value) : properties.apply(name), mostEvents);
    }
}
