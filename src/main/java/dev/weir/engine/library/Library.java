package dev.weir.engine.library;

import static java.util.Objects.requireNonNull;

import dev.weir.streamql.declaration.Signature;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.ScriptPlan;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Stream;

/** The functions and windows that an engine can run, and how it runs scripts. */
public final class Library {
    /** Compiles one call of a function that a worker defines. */
    public interface ScriptCompiler {
        Evaluator compile(String body, Arguments arguments);
    }

    private final List<Definition> all;
    private final ScriptCompiler scripts;
    private final IdentityHashMap<Signature, Definition> definitions = new IdentityHashMap<>();

    public Library(List<Definition> all, ScriptCompiler scripts) {
        this.all = all;
        this.scripts = scripts;
        all.forEach(definition -> definitions.put(definition.signature(), definition));
    }

    public List<Signature> signatures() {
        return all.stream().map(Definition::signature).toList();
    }

    /** This library and a worker's own functions. */
    public Library with(List<ScriptPlan> own) {
        Stream<Definition> added = own.stream()
                .map(script -> new Definition.OfScalar(
                        script.signature(), arguments -> scripts.compile(script.body(), arguments)));
        return own.isEmpty()
                ? this
                : new Library(Stream.concat(all.stream(), added).toList(), scripts);
    }

    /** The definition behind a call that was checked against this library's signatures. */
    public <D extends Definition> D definition(Expression.Call call, Class<D> kind) {
        return kind.cast(requireNonNull(definitions.get(call.signature())));
    }
}
