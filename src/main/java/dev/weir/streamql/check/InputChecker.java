package dev.weir.streamql.check;

import dev.weir.streamql.check.Namespace.Part;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Result;
import dev.weir.streamql.declaration.Signature.Kind;
import dev.weir.streamql.declaration.Signature.Trait;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Input.Expiry;
import dev.weir.streamql.plan.Input.FilterStep;
import dev.weir.streamql.plan.Input.FunctionStep;
import dev.weir.streamql.plan.Input.Step;
import dev.weir.streamql.plan.Input.StreamInput;
import dev.weir.streamql.plan.Input.TableJoin;
import dev.weir.streamql.plan.Input.WindowStep;
import dev.weir.streamql.plan.Lookup;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.TablePlan;
import dev.weir.streamql.syntax.EventKinds;
import dev.weir.streamql.syntax.ExpressionSyntax;
import dev.weir.streamql.syntax.InputSyntax;
import dev.weir.streamql.syntax.InputSyntax.Conditions;
import dev.weir.streamql.syntax.InputSyntax.FilterSyntax;
import dev.weir.streamql.syntax.InputSyntax.FunctionSyntax;
import dev.weir.streamql.syntax.InputSyntax.Join;
import dev.weir.streamql.syntax.InputSyntax.JoinKind;
import dev.weir.streamql.syntax.InputSyntax.Single;
import dev.weir.streamql.syntax.InputSyntax.Source;
import dev.weir.streamql.syntax.InputSyntax.StepSyntax;
import dev.weir.streamql.syntax.InputSyntax.WindowSyntax;
import dev.weir.streamql.syntax.Name;
import java.util.ArrayList;
import java.util.List;

/** Checks what follows {@code FROM}. */
final class InputChecker {
    /** An input, and the names that its rows offer to the selection. */
    record Checked(Input input, Namespace names) {}

    private final Checking checking;
    private final EventKinds kinds;

    InputChecker(Checking checking, EventKinds kinds) {
        this.checking = checking;
        this.kinds = kinds;
    }

    Checked check(InputSyntax syntax) {
        if (syntax instanceof Join join) {
            return join(join);
        }
        if (!(syntax instanceof Single single)) {
            throw syntax.span().error("Weir does not run patterns or sequences");
        }
        StreamInput input = stream(single.source(), kinds.expired());
        refuseRange(single.conditions());
        if (single.conditions().on() != null) {
            throw single.conditions()
                    .on()
                    .span()
                    .error("ON belongs to a join", "filter a stream with FROM Stream[condition]");
        }
        if (single.source().unidirectional()) {
            throw single.span().error("UNIDIRECTIONAL belongs to a join", "remove it");
        }
        return new Checked(input, Namespace.of(part(single.source(), "stream", input.attributes(), 0)));
    }

    static Part part(Source source, String kind, List<Attribute> attributes, int offset) {
        return new Part(
                List.of(source.label().text(), source.name().text()), kind + " " + source.name(), attributes, offset);
    }

    static void refuseRange(Conditions conditions) {
        ExpressionSyntax first = conditions.within().isEmpty()
                ? conditions.per()
                : conditions.within().get(0);
        if (first != null) {
            throw first.span().error("WITHIN and PER belong to an aggregation", "remove them");
        }
    }

    private StreamInput stream(Source source, boolean wantsExpired) {
        StreamPlan stream = checking.symbols.stream(source.name());
        List<Attribute> attributes = new ArrayList<>(stream.attributes());
        List<Step> steps = new ArrayList<>();
        Expiry expiry = Expiry.NEVER;
        for (StepSyntax step : source.steps()) {
            ExpressionChecker expressions =
                    new ExpressionChecker(checking, Namespace.of(part(source, "stream", List.copyOf(attributes), 0)));
            if (step instanceof FilterSyntax filter) {
                steps.add(new FilterStep(expressions.condition(filter.condition())));
            } else if (step instanceof WindowSyntax window) {
                if (steps.stream().anyMatch(WindowStep.class::isInstance)) {
                    throw window.call()
                            .span()
                            .error(
                                    "a stream takes one window",
                                    "insert into another stream, and put this window on that");
                }
                Expression.Call call =
                        expressions.call(Overloads.named(checking, window.call().name(), Kind.WINDOW), window.call());
                boolean expires = wantsExpired || !call.signature().has(Trait.TUMBLING);
                steps.add(new WindowStep(call, expires));
                if (expires) {
                    expiry = call.signature().has(Trait.UNORDERED) ? Expiry.ANY_ORDER : Expiry.IN_ORDER;
                }
            } else {
                ExpressionSyntax.Invocation written = ((FunctionSyntax) step).call();
                Expression.Call call =
                        expressions.call(Overloads.named(checking, written.name(), Kind.STREAM), written);
                List<Attribute> added = ((Result.Added) call.signature().result())
                        .attributes()
                        .apply(call.operands().stream().map(Expression::type).toList());
                added.forEach(attribute -> Attributes.add(
                        attributes, new Name(attribute.name(), written.name().span()), attribute.type()));
                steps.add(new FunctionStep(call, added));
            }
        }
        return new StreamInput(stream, List.copyOf(steps), List.copyOf(attributes), expiry);
    }

    private Checked join(Join join) {
        if (join.left().label().text().equals(join.right().label().text())) {
            throw join.right()
                    .label()
                    .span()
                    .error(
                            "both sides of the join are named '" + join.right().label() + "'",
                            "name one of them with AS");
        }
        refuseRange(join.conditions());
        boolean tableFirst = checking.symbols.findTable(join.left().name()).isPresent();
        Source stored = tableFirst ? join.left() : join.right();
        Source arriving = tableFirst ? join.right() : join.left();
        StreamInput events = stream(arriving, kinds.expired());
        if (checking.symbols.findStream(stored.name()).isPresent()) {
            throw join.span().error("Weir does not join two streams");
        }
        TablePlan table = checking.symbols.table(stored.name());
        if (!stored.steps().isEmpty() || stored.unidirectional()) {
            throw stored.name()
                    .span()
                    .error("a table takes no filter, window or UNIDIRECTIONAL", "put its condition in ON");
        }
        int width = events.attributes().size();
        Part eventPart = part(arriving, "stream", events.attributes(), 0);
        Part tablePart = part(stored, "table", table.attributes(), width);
        Namespace names = tableFirst ? Namespace.of(tablePart, eventPart) : Namespace.of(eventPart, tablePart);
        Lookup lookup = Lookups.plan(
                checking,
                table,
                width,
                new ExpressionChecker(checking, names)
                        .condition(join.conditions().on()));

        JoinKind ofTable = tableFirst ? JoinKind.LEFT : JoinKind.RIGHT;
        if (join.kind() == ofTable || join.kind() == JoinKind.FULL) {
            checking.warn(
                    stored.name().span(),
                    "the outer join has no effect on the side of table " + table.name(),
                    "only an event starts a join");
        }
        boolean expires = kinds.expired() || events.expiry() != Expiry.NEVER;
        boolean keepsUnmatched = join.kind() != JoinKind.INNER && join.kind() != ofTable;
        return new Checked(
                new TableJoin(events, lookup, keepsUnmatched, expires ? Expiry.ANY_ORDER : Expiry.NEVER), names);
    }
}
