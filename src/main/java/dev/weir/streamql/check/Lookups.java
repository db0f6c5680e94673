package dev.weir.streamql.check;

import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Expression.Compare;
import dev.weir.streamql.plan.Expression.Or;
import dev.weir.streamql.plan.Expression.Slot;
import dev.weir.streamql.plan.Expression.Widen;
import dev.weir.streamql.plan.Lookup;
import dev.weir.streamql.plan.Lookup.Search;
import dev.weir.streamql.plan.Probe;
import dev.weir.streamql.plan.TablePlan;
import dev.weir.streamql.syntax.Comparison;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Finds the part of a condition on a table that a store can answer from an index. */
final class Lookups {
    private static final int MOST_ALTERNATIVES = 32;
    private static final int MOST_BOUNDS = 16;

    private Lookups() {}

    private record Term(Probe.Bound bound, Expression argument) {}

    static Lookup plan(Checking checking, TablePlan table, int offset, Expression condition) {
        List<Search> searches = List.of(search(condition.conjuncts(), offset));
        for (Expression conjunct : condition.conjuncts()) {
            if (searches.get(0).probe().equals(Probe.SCAN)
                    && conjunct instanceof Or or
                    && or.operands().size() <= MOST_ALTERNATIVES) {
                List<Search> alternatives = or.operands().stream()
                        .map(operand -> search(operand.conjuncts(), offset))
                        .toList();
                if (alternatives.stream()
                        .noneMatch(alternative -> alternative.probe().equals(Probe.SCAN))) {
                    searches = alternatives;
                }
            }
        }
        Lookup lookup = new Lookup(table, offset, condition, searches);
        checking.lookups.add(lookup);
        return lookup;
    }

    private static Search search(List<Expression> conjuncts, int offset) {
        List<Term> terms = conjuncts.stream()
                .flatMap(conjunct -> term(conjunct, offset).stream())
                .sorted(Comparator.comparing(
                                (Term term) -> term.bound().comparison().isOrdering())
                        .thenComparing(term -> term.bound().column()))
                .limit(MOST_BOUNDS)
                .toList();
        return new Search(
                new Probe(terms.stream().map(Term::bound).toList()),
                terms.stream().map(Term::argument).toList());
    }

    private static Optional<Term> term(Expression conjunct, int offset) {
        if (!(conjunct instanceof Compare compare) || compare.operator() == Comparison.NOT_EQUAL) {
            return Optional.empty();
        }
        return term(compare.left(), compare.operator(), compare.right(), offset)
                .or(() -> term(compare.right(), compare.operator().mirrored(), compare.left(), offset));
    }

    /** A store compares exact numbers, so a column that the comparison rounds cannot be a bound. */
    private static Optional<Term> term(Expression stored, Comparison comparison, Expression argument, int offset) {
        Expression column =
                stored instanceof Widen widen && widen.operand().type() == Type.INT && widen.type() != Type.FLOAT
                        ? widen.operand()
                        : stored;
        boolean comparable = stored.type() != Type.OBJECT
                && argument.type() != Type.OBJECT
                && (stored.type().isNumber() || !comparison.isOrdering());
        return comparable && column instanceof Slot slot && slot.index() >= offset && !argument.readsFrom(offset)
                ? Optional.of(new Term(new Probe.Bound(slot.index() - offset, comparison), argument))
                : Optional.empty();
    }
}
