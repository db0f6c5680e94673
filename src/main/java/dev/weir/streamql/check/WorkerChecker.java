package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Signature;
import dev.weir.streamql.declaration.Vocabulary;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.parse.Parsing;
import dev.weir.streamql.plan.Playback;
import dev.weir.streamql.plan.QueryPlan;
import dev.weir.streamql.plan.ScriptPlan;
import dev.weir.streamql.plan.TablePlan;
import dev.weir.streamql.plan.TriggerPlan;
import dev.weir.streamql.plan.WorkerPlan;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.Statement.Definition;
import dev.weir.streamql.syntax.Statement.IndexSyntax;
import dev.weir.streamql.syntax.Statement.NamedWindowSyntax;
import dev.weir.streamql.syntax.Statement.ScriptSyntax;
import dev.weir.streamql.syntax.Statement.StreamSyntax;
import dev.weir.streamql.syntax.Statement.TableSyntax;
import dev.weir.streamql.syntax.Statement.TriggerSyntax;
import dev.weir.streamql.syntax.WorkerSyntax;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Checks a whole worker, and reports the errors of all its statements together. */
public final class WorkerChecker {
    /** A name is a segment of a URL, and must not shadow Weir's own routes. */
    private static final Pattern WORKER_NAME = Pattern.compile("(?!(?:q|samples|validate)$)[A-Za-z0-9][\\w.-]{0,127}");

    public static final String NAME_RULE =
            "use a letter or a digit, then up to 127 letters, digits, '_', '-' or '.'; q, samples and validate are taken";

    private static final int MOST_INSTANCES = 1000;

    private final Checking checking;
    private final Map<String, String> annotations = new HashMap<>();

    private final List<TriggerPlan> triggers = new ArrayList<>();

    private WorkerChecker(Checking checking) {
        this.checking = checking;
    }

    /** Throws {@link InvalidWorkerException} if the worker has any error. */
    public static WorkerPlan check(String text, Vocabulary vocabulary, Variables variables) {
        return check(Parsing.worker(text), vocabulary, variables, List.of());
    }

    /** For a worker that was not written in Stream QL, in whose other parts these variables lacked a value. */
    public static WorkerPlan check(
            WorkerSyntax worker, Vocabulary vocabulary, Variables variables, Collection<Diagnostic> unsetVariables) {
        Checking checking = new Checking(vocabulary, variables);
        checking.unsetVariables.addAll(unsetVariables);
        return new WorkerChecker(checking).check(worker);
    }

    public static boolean isWorkerName(String name) {
        return WORKER_NAME.matcher(name).matches();
    }

    private WorkerPlan check(WorkerSyntax worker) {
        if (worker.statements().isEmpty()) {
            throw Span.START.error("the worker is empty", "start with CREATE SOURCE");
        }
        checking.expectOnly(
                worker.annotations(), "App:name", "App:description", "App:qlVersion", "App:playback", "App:instances");
        worker.annotations().forEach(annotation -> checking.diagnostics.attempt(() -> annotate(annotation)));
        // Any definition may call a script, and an index needs its table.
        all(worker, ScriptSyntax.class).forEach(script -> checking.diagnostics.attempt(() -> script(script)));
        for (Definition definition : all(worker, Definition.class)) {
            if (!checking.diagnostics.attempt(() -> define(definition))) {
                checking.symbols.markBroken(definition.name().text());
            }
        }
        all(worker, IndexSyntax.class)
                .forEach(index -> checking.diagnostics.attempt(() -> TableDefinitions.index(checking, index)));
        List<QueryPlan> queries = new QueryChecker(checking).check(worker.statements());
        Playback playback = ClockDefinitions.playback(checking, worker.annotations());
        List<TablePlan> tables = new ArrayList<>(checking.symbols.tables());
        checking.symbols.aggregations().forEach(aggregation -> tables.add(aggregation.table()));
        if (checking.called.stream().anyMatch(signature -> signature.has(Signature.Trait.CACHED))) {
            tables.add(TablePlan.CACHE);
        }
        int instances = instances(worker, queries);
        return new WorkerPlan(
                annotations.get("app:name"),
                annotations.getOrDefault("app:description", ""),
                instances,
                playback,
                checking.symbols.streams(),
                List.copyOf(tables),
                List.copyOf(triggers),
                List.copyOf(checking.scripts.values()),
                checking.symbols.aggregations(),
                queries,
                List.copyOf(checking.lookups),
                Set.copyOf(checking.called),
                checking.diagnostics.warnings(),
                List.copyOf(checking.unsetVariables));
    }

    private int instances(WorkerSyntax worker, List<QueryPlan> queries) {
        int asked = Integer.parseInt(annotations.getOrDefault("app:instances", "1"));
        boolean split = asked > 1
                && worker.annotations().stream()
                        .filter(annotation -> annotation.name().is("App:instances"))
                        .allMatch(annotation ->
                                SplitChecker.check(checking, annotation.name().span(), worker.statements(), queries));
        return split ? asked : 1;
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
        } else if (definition instanceof NamedWindowSyntax window) {
            ClockDefinitions.window(checking, window);
        } else if (definition instanceof TriggerSyntax trigger) {
            triggers.add(ClockDefinitions.trigger(checking, trigger));
        }
    }

    private void script(ScriptSyntax script) {
        Name name = script.name();
        checking.expectOnly(script.annotations());

        Signature signature = new Signature(
                Signature.Kind.SCALAR,
                name.text(),
                List.of(),
                "",
                List.of(Parameter.any("data").repeated()),
                Result.of(Attributes.type(script.type())),
                Set.of(Signature.Trait.VOLATILE));
        if (checking.scripts.put(name.text(), new ScriptPlan(signature, script.body(), name.span())) != null) {
            throw name.span().error("function '" + name + "' is already defined", "give one of them another name");
        }
        if (!script.language().is("javascript") && !script.language().is("js")) {
            throw script.language()
                    .span()
                    .error("a function cannot be written in '" + script.language() + "'", "use javascript");
        }
    }

    private void annotate(AnnotationSyntax annotation) {
        Name name = annotation.name();
        if (Stream.of("App:name", "App:description", "App:qlVersion", "App:instances")
                .noneMatch(name::is)) {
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
        if (name.is("App:instances")
                && !(value.value().matches("[1-9]\\d{0,3}") && Integer.parseInt(value.value()) <= MOST_INSTANCES)) {
            throw value.span().error("the number of instances is from 1 to " + MOST_INSTANCES);
        }
    }
}
