package dev.weir.streamql.check;

import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Selection;
import dev.weir.streamql.syntax.EventKinds;

/** Warns of queries that run, but hardly as their author hopes. */
final class Pitfalls {
    private Pitfalls() {}

    static void warn(Checking checking, Span span, Input input, Selection selection) {
        if (selection.kinds() == EventKinds.EXPIRED && input.expiry() == Input.Expiry.NEVER) {
            checking.warn(span, "no event ever expires here, so the query puts out nothing", "add a window");
        }
        if (input instanceof Input.TableJoin join
                && !selection.aggregates().isEmpty()
                && join.events().expiry() != Input.Expiry.NEVER) {
            checking.warn(
                    span,
                    "an expiring event is joined with the table as it is by then, so the aggregates drift if the table changes",
                    "join in one query, and put the window on its output");
        }
    }
}
