package dev.weir.pipeline.definition;

import dev.weir.streamql.check.Variables;
import dev.weir.streamql.check.WorkerChecker;
import dev.weir.streamql.declaration.Vocabulary;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.diagnostic.Diagnostics;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.plan.WorkerPlan;
import dev.weir.streamql.syntax.AnnotationSyntax;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.Statement;
import dev.weir.streamql.syntax.WorkerSyntax;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** What all the checks of one pipeline share: what can be named, and what has been found so far. */
public final class Reading {
    private static final int MOST_PROCESSORS = 200;

    private final Vocabulary vocabulary;
    private final Variables variables;
    private final Fields root;
    private final String name;
    private final Diagnostics diagnostics = new Diagnostics();
    private final Set<Diagnostic> unsetVariables = new LinkedHashSet<>();
    private final Set<String> metadata = new TreeSet<>();
    private int processors;
    private int requests;

    /** Throws {@link InvalidWorkerException} if the text is not the JSON object of a pipeline. */
    public Reading(String text, String fallbackName, Vocabulary vocabulary, Variables variables) {
        this.vocabulary = vocabulary;
        this.variables = variables;
        this.root = new Written(this, new Name("pipeline", Span.START), NodeParser.parse(text))
                .fields("a pipeline", "name", "description", "input", "pipeline", "output");
        this.name = root.or("name", fallbackName).literal();
    }

    public Fields root() {
        return root;
    }

    public String name() {
        return name;
    }

    public Diagnostics diagnostics() {
        return diagnostics;
    }

    /** Reads each value, and keeps the errors of those that fail, so that one does not hide the next. */
    public <T> List<T> each(List<Written> values, Function<Written, T> read) {
        List<T> sound = new ArrayList<>();
        values.forEach(value -> diagnostics.attempt(() -> sound.add(read.apply(value))));
        return sound;
    }

    /** The text with its variables filled in, or nothing if one has no value here. */
    Optional<String> fill(String text, Span span) {
        return variables.fill(text, span, unset -> {
            diagnostics.warn(span, unset.message(), unset.advice());
            unsetVariables.add(unset);
        });
    }

    /** Has the input keep this property of its messages. */
    public void keepMetadata(String key) {
        metadata.add(key);
    }

    Set<String> keptMetadata() {
        return metadata;
    }

    public void countProcessor(Span span) {
        if (++processors == MOST_PROCESSORS + 1) {
            throw span.error("a pipeline has at most " + MOST_PROCESSORS + " processors");
        }
    }

    /** Numbers the processors that make requests. */
    public int nextRequest() {
        return ++requests;
    }

    /** Checks streams as those of a worker. The plan lists all the variables that have lacked a value so far. */
    public WorkerPlan plan(List<AnnotationSyntax> annotations, List<Statement> streams) {
        WorkerPlan plan =
                WorkerChecker.check(new WorkerSyntax(annotations, streams), vocabulary, variables, unsetVariables);
        plan.warnings().forEach(diagnostics::warn);
        unsetVariables.addAll(plan.unsetVariables());
        return plan;
    }
}
