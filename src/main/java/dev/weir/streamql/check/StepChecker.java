package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Signature;
import dev.weir.streamql.declaration.Signature.Kind;
import dev.weir.streamql.declaration.Signature.Trait;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Input.Expiry;
import dev.weir.streamql.plan.Input.FilterStep;
import dev.weir.streamql.plan.Input.FunctionStep;
import dev.weir.streamql.plan.Input.Step;
import dev.weir.streamql.plan.Input.StreamInput;
import dev.weir.streamql.plan.Input.WindowStep;
import dev.weir.streamql.plan.NamedWindow;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.syntax.EventKinds;
import dev.weir.streamql.syntax.ExpressionSyntax.Invocation;
import dev.weir.streamql.syntax.InputSyntax.FilterSyntax;
import dev.weir.streamql.syntax.InputSyntax.FunctionSyntax;
import dev.weir.streamql.syntax.InputSyntax.Source;
import dev.weir.streamql.syntax.InputSyntax.StepSyntax;
import dev.weir.streamql.syntax.InputSyntax.WindowSyntax;
import dev.weir.streamql.syntax.Name;
import java.util.ArrayList;
import java.util.List;

/** Checks one stream's filters, window and stream functions. */
final class StepChecker {
    private final Checking checking;
    private final Source source;
    private final StreamPlan stream;
    private final List<Attribute> attributes;
    private final List<Step> steps = new ArrayList<>();
    private Expiry expiry = Expiry.NEVER;

    StepChecker(Checking checking, Source source) {
        this.checking = checking;
        this.source = source;
        this.stream = checking.symbols.stream(source.name());
        this.attributes = new ArrayList<>(stream.readAttributes());
        NamedWindow named = stream.window();
        if (named != null && named.kinds().expired()) {
            expiry = named.kinds() == EventKinds.ALL ? expiryOf(named.step()) : Expiry.ANY_ORDER;
        }
    }

    StreamInput check(boolean wantsExpired, boolean wantsBounds) {
        for (StepSyntax step : source.steps()) {
            if (step instanceof FilterSyntax filter) {
                steps.add(new FilterStep(new ExpressionChecker(checking, names()).condition(filter.condition())));
            } else if (step instanceof WindowSyntax window) {
                addWindow(window.call(), wantsExpired, wantsBounds);
            } else {
                addFunction(((FunctionSyntax) step).call());
            }
        }
        return new StreamInput(stream, List.copyOf(steps), List.copyOf(attributes), expiry);
    }

    private Namespace names() {
        return Namespace.of(Part.of(source, "stream", List.copyOf(attributes), 0));
    }

    private void addWindow(Invocation written, boolean wantsExpired, boolean wantsBounds) {
        if (stream.window() != null || steps.stream().anyMatch(WindowStep.class::isInstance)) {
            throw written.span()
                    .error("a stream takes one window", "insert into another stream, and put this window on that");
        }
        WindowStep window = window(checking, written, names(), wantsExpired, wantsBounds);
        steps.add(window);
        expiry = expiryOf(window);
        if (window.stampsBounds()) {
            attributes.addAll(WindowStep.BOUNDS);
        }
    }

    /** The names are those of one stream. */
    static WindowStep window(
            Checking checking, Invocation written, Namespace names, boolean wantsExpired, boolean wantsBounds) {
        Expression.Call call = new ExpressionChecker(checking, names)
                .call(Overloads.named(checking, written.name(), Kind.WINDOW), written);
        Signature signature = call.signature();
        if (signature.has(Trait.CONDITIONAL)) {
            List<Expression> operands = new ArrayList<>(call.operands());
            operands.set(
                    0,
                    WindowConditions.check(
                            checking,
                            (Expression.Constant) operands.get(0),
                            written.arguments().get(0).span(),
                            names.parts().get(0)));
            call = new Expression.Call(signature, List.copyOf(operands), call.type(), call.span());
        }
        return new WindowStep(
                call, wantsExpired || !signature.has(Trait.TUMBLING), wantsBounds && signature.has(Trait.PERIODIC));
    }

    private static Expiry expiryOf(WindowStep window) {
        Signature signature = window.call().signature();
        if (!window.expires() || signature.has(Trait.LASTING)) {
            return Expiry.NEVER;
        }
        return signature.has(Trait.UNORDERED) ? Expiry.ANY_ORDER : Expiry.IN_ORDER;
    }

    private void addFunction(Invocation written) {
        Expression.Call call = new ExpressionChecker(checking, names())
                .call(Overloads.named(checking, written.name(), Kind.STREAM), written);
        for (Attribute added : ((Result.Added) call.signature().result())
                .attributes()
                .apply(call.operands().stream().map(Expression::type).toList())) {
            Attributes.add(attributes, new Name(added.name(), written.name().span()), added.type());
        }
        steps.add(new FunctionStep(call, expiry != Expiry.NEVER));
        if (expiry != Expiry.NEVER && call.signature().has(Trait.UNORDERED)) {
            expiry = Expiry.ANY_ORDER;
        }
    }
}
