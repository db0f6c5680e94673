package dev.weir.streamql.parse;

import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.grammar.StreamQlParser.AggregationDefinitionContext;
import dev.weir.streamql.grammar.StreamQlParser.AttributeContext;
import dev.weir.streamql.grammar.StreamQlParser.AttributesContext;
import dev.weir.streamql.grammar.StreamQlParser.DefinitionContext;
import dev.weir.streamql.grammar.StreamQlParser.FunctionDefinitionContext;
import dev.weir.streamql.grammar.StreamQlParser.IndexDefinitionContext;
import dev.weir.streamql.grammar.StreamQlParser.PartitionContext;
import dev.weir.streamql.grammar.StreamQlParser.QueryContext;
import dev.weir.streamql.grammar.StreamQlParser.StatementContext;
import dev.weir.streamql.grammar.StreamQlParser.StreamDefinitionContext;
import dev.weir.streamql.grammar.StreamQlParser.TableDefinitionContext;
import dev.weir.streamql.grammar.StreamQlParser.TriggerDefinitionContext;
import dev.weir.streamql.grammar.StreamQlParser.WindowDefinitionContext;
import dev.weir.streamql.grammar.StreamQlParser.WorkerContext;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.AnnotationSyntax.Element;
import dev.weir.streamql.syntax.EventKinds;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.QuerySyntax;
import dev.weir.streamql.syntax.Statement;
import dev.weir.streamql.syntax.Statement.AggregationSyntax;
import dev.weir.streamql.syntax.Statement.AttributeSyntax;
import dev.weir.streamql.syntax.Statement.Definition;
import dev.weir.streamql.syntax.Statement.IndexSyntax;
import dev.weir.streamql.syntax.Statement.KeySyntax;
import dev.weir.streamql.syntax.Statement.NamedWindowSyntax;
import dev.weir.streamql.syntax.Statement.PartitionSyntax;
import dev.weir.streamql.syntax.Statement.RangeSyntax;
import dev.weir.streamql.syntax.Statement.ScriptSyntax;
import dev.weir.streamql.syntax.Statement.StreamRole;
import dev.weir.streamql.syntax.Statement.StreamSyntax;
import dev.weir.streamql.syntax.Statement.TableSyntax;
import dev.weir.streamql.syntax.Statement.TriggerSyntax;
import dev.weir.streamql.syntax.WorkerSyntax;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Builds a worker's definitions and partitions. */
final class StatementTrees {
    private final List<AnnotationSyntax> workerAnnotations = new ArrayList<>();
    private final List<Statement> statements = new ArrayList<>();

    private StatementTrees() {}

    static WorkerSyntax worker(WorkerContext context) {
        StatementTrees worker = new StatementTrees();
        context.statement().forEach(worker::add);
        return new WorkerSyntax(worker.workerAnnotations, worker.statements);
    }

    private void add(StatementContext context) {
        List<AnnotationSyntax> annotations = new ArrayList<>();
        for (AnnotationSyntax annotation : AnnotationTrees.annotations(context.annotation())) {
            boolean ofWorker = annotation.name().text().toLowerCase(Locale.ROOT).startsWith("app:");
            (ofWorker ? workerAnnotations : annotations).add(annotation);
        }
        if (context.query() != null) {
            statements.add(QueryTrees.query(annotations, List.of(context.query()), null));
        } else if (context.partition() != null) {
            statements.add(partition(annotations, context.partition()));
        } else if (context.definition() instanceof StreamDefinitionContext stream) {
            addFilled(annotations, own -> stream(own, stream), stream.query());
        } else if (context.definition() instanceof TableDefinitionContext table) {
            addFilled(annotations, own -> table(own, table), table.query());
        } else {
            statements.add(definition(annotations, context.definition()));
        }
    }

    /** Adds a definition, and the query of its {@code AS SELECT}, which takes the annotations that name it. */
    private void addFilled(
            List<AnnotationSyntax> annotations,
            Function<List<AnnotationSyntax>, Definition> builder,
            @Nullable QueryContext query) {
        Predicate<AnnotationSyntax> ofQuery = annotation -> query != null
                && (annotation.name().is("info") || annotation.name().is("name"));
        Definition definition =
                builder.apply(annotations.stream().filter(ofQuery.negate()).toList());
        statements.add(definition);
        if (query != null) {
            statements.add(
                    QueryTrees.query(annotations.stream().filter(ofQuery).toList(), List.of(query), definition.name()));
        }
    }

    private static StreamSyntax stream(List<AnnotationSyntax> annotations, StreamDefinitionContext context) {
        return new StreamSyntax(
                annotations,
                StreamRole.valueOf(context.kind.getText().toUpperCase(Locale.ROOT)),
                Leaves.name(context.streamName()),
                Leaves.optionalName(context.scope(0)),
                AnnotationTrees.properties(context.properties()),
                attributes(context.attributes()));
    }

    private static TableSyntax table(List<AnnotationSyntax> annotations, TableDefinitionContext context) {
        return new TableSyntax(
                annotations,
                Leaves.name(context.name()),
                Leaves.optionalName(context.scope()),
                AnnotationTrees.properties(context.properties()),
                attributes(context.attributes()));
    }

    private static Definition definition(List<AnnotationSyntax> annotations, DefinitionContext context) {
        if (context instanceof IndexDefinitionContext index) {
            return new IndexSyntax(
                    annotations,
                    Leaves.name(index.name(0)),
                    index.UNIQUE() != null,
                    Leaves.name(index.name(1)),
                    AnnotationTrees.optionalProperties(index.properties()),
                    index.word().stream().map(Leaves::name).toList());
        }
        if (context instanceof WindowDefinitionContext window) {
            return new NamedWindowSyntax(
                    annotations,
                    Leaves.name(window.name()),
                    attributes(window.attributes()),
                    ExpressionTrees.call(window.call()),
                    window.eventKinds() == null ? EventKinds.ALL : QueryTrees.kinds(window.eventKinds()));
        }
        if (context instanceof TriggerDefinitionContext trigger) {
            return new TriggerSyntax(annotations, Leaves.name(trigger.name()), schedule(trigger));
        }
        if (context instanceof FunctionDefinitionContext function) {
            String script = function.SCRIPT().getText();
            return new ScriptSyntax(
                    annotations,
                    Leaves.name(function.name()),
                    Leaves.name(function.word(0)),
                    Leaves.name(function.word(1)),
                    script.substring(1, script.length() - 1));
        }
        AggregationDefinitionContext aggregation = (AggregationDefinitionContext) context;
        return new AggregationSyntax(
                annotations,
                Leaves.name(aggregation.name()),
                AnnotationTrees.optionalProperties(aggregation.properties()),
                QueryTrees.query(List.of(), aggregation.query(), null),
                aggregation.reference() == null ? null : ExpressionTrees.reference(aggregation.reference()),
                aggregation.TIME_UNIT().stream()
                        .map(unit -> new Name(unit.getText(), Leaves.span(unit.getSymbol())))
                        .toList(),
                aggregation.ELLIPSIS() != null);
    }

    private static AnnotationSyntax schedule(TriggerDefinitionContext context) {
        if (context.properties() != null) {
            return AnnotationTrees.properties(context.properties());
        }
        Span at = Leaves.span(context.AT().getSymbol());
        Element element = context.duration() != null
                ? new Element(
                        new Name("interval", at),
                        Long.toString(Leaves.duration(context.duration())),
                        Leaves.span(context.duration()))
                : new Element(
                        new Name("expression", at), Leaves.string(context.string()), Leaves.span(context.string()));
        return new AnnotationSyntax(new Name("WITH", at), List.of(element), List.of());
    }

    private static List<AttributeSyntax> attributes(AttributesContext context) {
        return context.attribute().stream().map(StatementTrees::attribute).toList();
    }

    private static AttributeSyntax attribute(AttributeContext context) {
        if (context.string() == null) {
            return new AttributeSyntax(Leaves.name(context.word(0)), Leaves.name(context.type), null);
        }
        String path = Leaves.string(context.string());
        Name name = context.word().isEmpty()
                ? new Name(path.substring(path.lastIndexOf('.') + 1), Leaves.span(context))
                : Leaves.name(context.word(0));
        return new AttributeSyntax(
                name, Leaves.optionalName(context.type), new Element(name, path, Leaves.span(context.string())));
    }

    private static PartitionSyntax partition(List<AnnotationSyntax> annotations, PartitionContext context) {
        List<KeySyntax> keys = context.partitionKey().stream()
                .map(key -> new KeySyntax(
                        Leaves.name(key.streamName()),
                        ExpressionTrees.optional(key.expression()),
                        key.range().stream()
                                .map(range -> new RangeSyntax(
                                        ExpressionTrees.expression(range.expression()), Leaves.string(range.string())))
                                .toList()))
                .toList();
        List<QuerySyntax> queries = context.partitionQuery().stream()
                .map(query ->
                        QueryTrees.query(AnnotationTrees.annotations(query.annotation()), List.of(query.query()), null))
                .toList();
        return new PartitionSyntax(annotations, keys, queries, Leaves.span(context.getStart()));
    }
}
