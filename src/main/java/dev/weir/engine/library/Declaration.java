package dev.weir.engine.library;

import dev.weir.engine.event.Operator;
import dev.weir.engine.state.Scope;
import dev.weir.streamql.declaration.Parameter;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Signature;
import dev.weir.streamql.declaration.Signature.Kind;
import dev.weir.streamql.declaration.Signature.Trait;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.Input;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Builds a {@link Definition}: first the signature, and last the implementation, which decides its kind. */
public final class Declaration {
    public interface Unary<A> {
        @Nullable
        Object apply(A a);
    }

    public interface Binary<A, B> {
        @Nullable
        Object apply(A a, B b);
    }

    public interface Ternary<A, B, C> {
        @Nullable
        Object apply(A a, B b, C c);
    }

    private final String name;
    private final String description;
    private List<String> aliases = List.of();
    private List<Parameter> parameters = List.of();
    private Result result = Result.NOTHING;
    private Set<Trait> traits = Set.of();

    private Declaration(String name, String description) {
        this.name = name;
        this.description = description;
    }

    /** The name is part of the shape of stored state, so it must never change. */
    public static Declaration declare(String name, String description) {
        return new Declaration(name, description);
    }

    public Declaration alias(String... names) {
        aliases = List.of(names);
        return this;
    }

    public Declaration takes(Parameter... declared) {
        parameters = List.of(declared);
        return this;
    }

    public Declaration returns(Type type) {
        return returns(Result.of(type));
    }

    public Declaration returns(Result declared) {
        result = declared;
        return this;
    }

    public Declaration is(Trait... declared) {
        traits = Set.of(declared);
        return this;
    }

    public Definition scalar(Function<Arguments, Evaluator> factory) {
        return new Definition.OfScalar(signature(Kind.SCALAR), factory);
    }

    /** A function of its argument alone, which gives null for null. */
    @SuppressWarnings("unchecked")
    public <A> Definition strict(Unary<A> body) {
        return scalar(arguments -> {
            Evaluator first = arguments.get(0);
            return event -> {
                A a = (A) first.evaluate(event);
                return a == null ? null : body.apply(a);
            };
        });
    }

    /** A function of its arguments alone, which gives null if any is null. */
    @SuppressWarnings("unchecked")
    public <A, B> Definition strict(Binary<A, B> body) {
        return scalar(arguments -> {
            Evaluator first = arguments.get(0);
            Evaluator second = arguments.get(1);
            return event -> {
                A a = (A) first.evaluate(event);
                B b = (B) second.evaluate(event);
                return a == null || b == null ? null : body.apply(a, b);
            };
        });
    }

    /** A function of its arguments alone, which gives null if any is null. */
    @SuppressWarnings("unchecked")
    public <A, B, C> Definition strict(Ternary<A, B, C> body) {
        return scalar(arguments -> event -> {
            A a = (A) arguments.get(0).evaluate(event);
            B b = (B) arguments.get(1).evaluate(event);
            C c = (C) arguments.get(2).evaluate(event);
            return a == null || b == null || c == null ? null : body.apply(a, b, c);
        });
    }

    public Definition aggregate(BiFunction<Arguments, Input.Expiry, Aggregator.Plan> factory) {
        return new Definition.OfAggregate(signature(Kind.AGGREGATE), factory);
    }

    /** An aggregate of its first argument. */
    public Definition aggregate(Function<Scope, Aggregator> builder) {
        return aggregate((arguments, expiry) -> new Aggregator.Plan(arguments.get(0), builder));
    }

    public Definition window(Function<Arguments, Function<Site, Window>> factory) {
        return new Definition.OfWindow(signature(Kind.WINDOW), factory);
    }

    public Definition stream(Function<Arguments, Function<Site, Operator>> factory) {
        return new Definition.OfStream(signature(Kind.STREAM), factory);
    }

    private Signature signature(Kind kind) {
        return new Signature(kind, name, aliases, description, parameters, result, traits);
    }
}
