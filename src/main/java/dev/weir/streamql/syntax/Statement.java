package dev.weir.streamql.syntax;

import dev.weir.streamql.diagnostic.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One statement of a worker. {@code CREATE … AS SELECT} becomes a definition and a query. */
public sealed interface Statement permits QuerySyntax, Statement.Definition, Statement.PartitionSyntax {
    List<AnnotationSyntax> annotations();

    sealed interface Definition extends Statement {
        Name name();
    }

    /** The keyword that a stream was created with. */
    enum StreamRole {
        STREAM,
        SOURCE,
        SINK
    }

    /** The type is absent where only a mapping was given. */
    record AttributeSyntax(Name name, @Nullable Name type, AnnotationSyntax.@Nullable Element mapping) {}

    record StreamSyntax(
            List<AnnotationSyntax> annotations,
            StreamRole role,
            Name name,
            @Nullable Name scope,
            List<AnnotationSyntax> properties,
            List<AttributeSyntax> attributes)
            implements Definition {}

    record TableSyntax(
            List<AnnotationSyntax> annotations,
            Name name,
            @Nullable Name scope,
            List<AnnotationSyntax> properties,
            List<AttributeSyntax> attributes)
            implements Definition {}

    record IndexSyntax(
            List<AnnotationSyntax> annotations,
            Name name,
            boolean unique,
            Name table,
            List<AnnotationSyntax> properties,
            List<Name> attributes)
            implements Definition {}

    record NamedWindowSyntax(
            List<AnnotationSyntax> annotations,
            Name name,
            List<AttributeSyntax> attributes,
            ExpressionSyntax.Invocation window,
            EventKinds kinds)
            implements Definition {}

    /** The older {@code at …} forms arrive as the properties {@code interval} and {@code expression}. */
    record TriggerSyntax(List<AnnotationSyntax> annotations, Name name, AnnotationSyntax properties)
            implements Definition {}

    record ScriptSyntax(List<AnnotationSyntax> annotations, Name name, Name language, Name type, String body)
            implements Definition {}

    /** The granularities are the two ends of a range, or else a list. */
    record AggregationSyntax(
            List<AnnotationSyntax> annotations,
            Name name,
            List<AnnotationSyntax> properties,
            QuerySyntax query,
            ExpressionSyntax.@Nullable Reference timestamp,
            List<Name> granularities,
            boolean range)
            implements Definition {}

    record PartitionSyntax(
            List<AnnotationSyntax> annotations, List<KeySyntax> keys, List<QuerySyntax> queries, Span span)
            implements Statement {}

    /** Either a value or some ranges. */
    record KeySyntax(Name stream, @Nullable ExpressionSyntax value, List<RangeSyntax> ranges) {}

    record RangeSyntax(ExpressionSyntax condition, String label) {}
}
