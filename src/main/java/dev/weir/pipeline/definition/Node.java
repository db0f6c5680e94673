package dev.weir.pipeline.definition;

import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.syntax.Name;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A JSON value with its place in the text.
 *
 * @param value a string, number, bool or null, or else {@link Items} or {@link Members}
 */
record Node(Span span, @Nullable Object value) {
    record Items(List<Node> all) {}

    record Members(List<Member> all) {}

    record Member(Name key, Node node) {}
}
