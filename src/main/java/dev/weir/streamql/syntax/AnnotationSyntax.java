package dev.weir.streamql.syntax;

import dev.weir.streamql.diagnostic.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An annotation such as {@code @source(type='http', @map(type='json'))}, or the contents of {@code WITH (…)}. */
public record AnnotationSyntax(Name name, List<Element> elements, List<AnnotationSyntax> nested) {
    /** A value, with or without a key. A duration's value is its milliseconds. */
    public record Element(@Nullable Name key, String value, Span span) {}
}
