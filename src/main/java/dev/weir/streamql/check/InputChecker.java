package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Signature;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Input.Expiry;
import dev.weir.streamql.plan.Input.FunctionStep;
import dev.weir.streamql.plan.Input.Keys;
import dev.weir.streamql.plan.Input.Side;
import dev.weir.streamql.plan.Input.Step;
import dev.weir.streamql.plan.Input.StreamInput;
import dev.weir.streamql.plan.Input.StreamJoin;
import dev.weir.streamql.plan.Input.TableJoin;
import dev.weir.streamql.plan.Input.WindowStep;
import dev.weir.streamql.plan.Lookup;
import dev.weir.streamql.syntax.EventKinds;
import dev.weir.streamql.syntax.InputSyntax;
import dev.weir.streamql.syntax.InputSyntax.Join;
import dev.weir.streamql.syntax.InputSyntax.JoinKind;
import dev.weir.streamql.syntax.InputSyntax.Match;
import dev.weir.streamql.syntax.InputSyntax.Single;
import dev.weir.streamql.syntax.InputSyntax.Source;
import dev.weir.streamql.syntax.QuerySyntax;

/** Checks what follows {@code FROM}. */
final class InputChecker {
    /** An input, and the names that its rows offer to the selection. */
    record Checked(Input input, Namespace names) {}

    private final Checking checking;
    private final EventKinds kinds;
    private final boolean wantsExpired;
    private final boolean wantsBounds;

    InputChecker(Checking checking, QuerySyntax query, EventKinds kinds) {
        this.checking = checking;
        this.kinds = kinds;
        this.wantsExpired =
                kinds.expired() || (query.rate() != null && query.rate().mode() == QuerySyntax.RateMode.SNAPSHOT);
        this.wantsBounds = query.calls(name -> checking.vocabulary.signatures(name.text()).stream()
                .anyMatch(signature -> signature.has(Signature.Trait.BOUND)));
    }

    Checked check(InputSyntax syntax) {
        if (syntax instanceof Match match) {
            return new PatternChecker(checking, match).check();
        }
        if (syntax instanceof Join join) {
            return join(join);
        }
        Single single = (Single) syntax;
        StreamInput input = new StepChecker(checking, single.source()).check(wantsExpired, wantsBounds);
        StoredRows.refuseRange(single.conditions());
        if (single.conditions().on() != null) {
            throw single.conditions()
                    .on()
                    .span()
                    .error("ON belongs to a join", "filter a stream with FROM Stream[condition]");
        }
        if (single.source().unidirectional()) {
            throw single.span().error("UNIDIRECTIONAL belongs to a join", "remove it");
        }
        return new Checked(input, Namespace.of(Part.of(single.source(), "stream", input.attributes(), 0)));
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
        if (checking.symbols.isStored(join.right().name())) {
            return tableJoin(join, join.left(), join.right(), JoinKind.RIGHT);
        }
        return checking.symbols.isStored(join.left().name())
                ? tableJoin(join, join.right(), join.left(), JoinKind.LEFT)
                : streamJoin(join);
    }

    private Checked tableJoin(Join join, Source arriving, Source stored, JoinKind storedSide) {
        StreamInput events = new StepChecker(checking, arriving).check(wantsExpired, wantsBounds);
        if (!stored.steps().isEmpty() || stored.unidirectional()) {
            throw stored.name()
                    .span()
                    .error("a table takes no filter, window or UNIDIRECTIONAL", "put its condition in ON");
        }
        Part eventPart = Part.of(arriving, "stream", events.attributes(), 0);
        StoredRows rows = new StoredRows(checking, stored, eventPart.end());
        Namespace names = (storedSide == JoinKind.LEFT
                        ? Namespace.of(rows.part(), eventPart)
                        : Namespace.of(eventPart, rows.part()))
                .withWidth(rows.end());
        Lookup lookup = rows.lookup(
                join.conditions(),
                Namespace.of(eventPart),
                new ExpressionChecker(checking, names)
                        .condition(join.conditions().on()));

        if (join.kind() == storedSide || join.kind() == JoinKind.FULL) {
            checking.warn(
                    stored.name().span(),
                    "the outer join has no effect on the side of " + rows.part().owner(),
                    "only an event starts a join");
        }
        boolean expires = kinds.expired() || events.expiry() != Expiry.NEVER;
        boolean keepsUnmatched = join.kind() != JoinKind.INNER && join.kind() != storedSide;
        return new Checked(
                new TableJoin(events, lookup, keepsUnmatched, expires ? Expiry.ANY_ORDER : Expiry.NEVER), names);
    }

    private Checked streamJoin(Join join) {
        StreamInput left = side(join.left());
        StreamInput right = side(join.right());
        StoredRows.refuseRange(join.conditions());
        if (join.left().unidirectional() && join.right().unidirectional()) {
            throw join.span().error("only one side of a join can be UNIDIRECTIONAL");
        }
        if (!left.hasWindow() && !right.hasWindow()) {
            checking.warn(
                    join.span(),
                    "neither side has a window, so no event ever finds a match",
                    "add a window to the side that should be remembered");
        }
        int width = left.attributes().size();
        Namespace names = Namespace.of(
                Part.of(join.left(), "stream", left.attributes(), 0),
                Part.of(join.right(), "stream", right.attributes(), width));
        Expression condition = new ExpressionChecker(checking, names)
                .condition(join.conditions().on());
        Keys keys = Equalities.across(condition, width);
        boolean full = join.kind() == JoinKind.FULL;
        return new Checked(
                new StreamJoin(
                        new Side(
                                left,
                                keys.early(),
                                !join.right().unidirectional(),
                                full || join.kind() == JoinKind.LEFT),
                        new Side(
                                right,
                                keys.late(),
                                !join.left().unidirectional(),
                                full || join.kind() == JoinKind.RIGHT),
                        condition),
                names);
    }

    private StreamInput side(Source source) {
        StreamInput side = new StepChecker(checking, source).check(true, wantsBounds);
        boolean afterWindow = side.stream().window() != null;
        for (Step step : side.steps()) {
            if (afterWindow && step instanceof FunctionStep function) {
                throw function.call().span().error("in a join, a stream function comes before the window");
            }
            afterWindow |= step instanceof WindowStep;
        }
        return side;
    }
}
