package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Vocabulary;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.parse.Parsing;
import dev.weir.streamql.plan.QueryPlan;
import dev.weir.streamql.plan.WorkerPlan;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.QuerySyntax;
import dev.weir.streamql.syntax.Statement.Definition;
import dev.weir.streamql.syntax.Statement.IndexSyntax;
import dev.weir.streamql.syntax.Statement.PartitionSyntax;
import dev.weir.streamql.syntax.Statement.StreamSyntax;
import dev.weir.streamql.syntax.Statement.TableSyntax;
import dev.weir.streamql.syntax.WorkerSyntax;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Checks a whole worker, and reports the errors of all its statements together. */
public final class WorkerChecker {
    /** A name is a segment of a URL, and must not shadow Weir's own routes. */
    private static final Pattern WORKER_NAME = Pattern.compile("(?!(?:q|samples|validate)$)[A-Za-z0-9][\\w.-]{0,127}");

    public static final String NAME_RULE =
            "use a letter or a digit, then up to 127 letters, digits, '_', '-' or '.'; q, samples and validate are taken";

    private final Checking checking;
    private final Map<String, String> annotations = new HashMap<>();

    private WorkerChecker(Checking checking) {
        this.checking = checking;
    }

    /** Throws {@link InvalidWorkerException} if the worker has any error. */
    public static WorkerPlan check(String text, Vocabulary vocabulary, Variables variables) {
        return new WorkerChecker(new Checking(vocabulary, variables)).check(Parsing.worker(text));
    }

    public static boolean isWorkerName(String name) {
        return WORKER_NAME.matcher(name).matches();
    }

    private WorkerPlan check(WorkerSyntax worker) {
        if (worker.statements().isEmpty()) {
            throw Span.START.error("the worker is empty", "start with CREATE SOURCE");
        }
        checking.expectOnly(worker.annotations(), "App:name", "App:description", "App:qlVersion");
        worker.annotations().forEach(annotation -> checking.diagnostics.attempt(() -> annotate(annotation)));
        for (Definition definition : all(worker, Definition.class)) {
            if (!(definition instanceof IndexSyntax) && !checking.diagnostics.attempt(() -> define(definition))) {
                checking.symbols.markBroken(definition.name().text());
            }
        }
        all(worker, IndexSyntax.class)
                .forEach(index -> checking.diagnostics.attempt(() -> TableDefinitions.index(checking, index)));
        for (PartitionSyntax partition : all(worker, PartitionSyntax.class)) {
            throw partition.span().error("Weir does not run partitions");
        }
        List<QueryPlan> queries = new QueryChecker(checking).check(all(worker, QuerySyntax.class));
        return new WorkerPlan(
                annotations.get("app:name"),
                annotations.getOrDefault("app:description", ""),
                checking.symbols.streams(),
                checking.symbols.tables(),
                queries,
                List.copyOf(checking.lookups),
                checking.diagnostics.warnings(),
                List.copyOf(checking.unsetVariables));
    }

    private static <T> List<T> all(WorkerSyntax worker, Class<T> kind) {
        return worker.statements().stream()
                .filter(kind::isInstance)
                .map(kind::cast)
                .toList();
    }

    private void define(Definition definition) {
        if (definition instanceof StreamSyntax stream) {
            StreamDefinitions.define(checking, stream);
        } else if (definition instanceof TableSyntax table) {
            TableDefinitions.define(checking, table);
        } else {
            throw definition.name().span().error("Weir runs definitions of streams, tables and indexes only");
        }
    }

    private void annotate(AnnotationSyntax annotation) {
        Name name = annotation.name();
        if (!name.is("App:name") && !name.is("App:description") && !name.is("App:qlVersion")) {
            return;
        }
        if (annotation.elements().size() != 1 || !annotation.nested().isEmpty()) {
            throw name.span().error("@" + name + " takes one value", "write @" + name + "('…')");
        }
        AnnotationSyntax.Element value = annotation.elements().get(0);
        if (annotations.put(name.text().toLowerCase(Locale.ROOT), value.value()) != null) {
            throw name.span().error("@" + name + " is given twice", "keep one");
        }
        if (name.is("App:name") && !isWorkerName(value.value())) {
            throw value.span().error("'" + value.value() + "' cannot be the name of a worker", NAME_RULE);
        }
        if (name.is("App:qlVersion") && !value.value().matches("[12]")) {
            throw value.span().error("there is no version '" + value.value() + "' of Stream QL", "use '2'");
        }
    }
}
