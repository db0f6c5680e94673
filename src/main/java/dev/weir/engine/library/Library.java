package dev.weir.engine.library;

import static java.util.Objects.requireNonNull;

import dev.weir.streamql.declaration.Signature;
import dev.weir.streamql.plan.Expression;
import java.util.IdentityHashMap;
import java.util.List;

/** The functions and windows that an engine can run. */
public final class Library {
    private final List<Signature> signatures;
    private final IdentityHashMap<Signature, Definition> definitions = new IdentityHashMap<>();

    public Library(List<Definition> all) {
        this.signatures = all.stream().map(Definition::signature).toList();
        all.forEach(definition -> definitions.put(definition.signature(), definition));
    }

    public List<Signature> signatures() {
        return signatures;
    }

    /** The definition behind a call that was checked against this library's signatures. */
    public <D extends Definition> D definition(Expression.Call call, Class<D> kind) {
        return kind.cast(requireNonNull(definitions.get(call.signature())));
    }
}
