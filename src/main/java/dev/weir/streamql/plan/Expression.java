package dev.weir.streamql.plan;

import dev.weir.streamql.declaration.Signature;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.syntax.Arithmetic;
import dev.weir.streamql.syntax.Comparison;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A typed expression over a row. The operands of an operator have been widened to one type. */
public sealed interface Expression {
    /** The condition that always holds. */
    static Expression always() {
        return new Constant(true, Type.BOOL);
    }

    default Type type() {
        return Type.BOOL;
    }

    default List<Expression> operands() {
        return List.of();
    }

    /** Whether it, or any expression within it, passes the test. */
    default boolean contains(Predicate<Expression> test) {
        if (test.test(this)) {
            return true;
        }
        for (Expression operand : operands()) {
            if (operand.contains(test)) {
                return true;
            }
        }
        return false;
    }

    /** Whether its value depends on more than the row: the clock, chance or a table. */
    default boolean isVolatile() {
        return contains(part -> part instanceof Exists
                || (part instanceof Call call && call.signature().has(Signature.Trait.VOLATILE)));
    }

    /** Whether it reads any slot from {@code first} on. */
    default boolean readsFrom(int first) {
        return contains(part -> part instanceof Slot slot && slot.index() >= first);
    }

    /** The conditions that must all hold for this one to hold. */
    default List<Expression> conjuncts() {
        return this instanceof And and
                ? and.operands().stream()
                        .flatMap(operand -> operand.conjuncts().stream())
                        .toList()
                : List.of(this);
    }

    record Constant(@Nullable Object value, Type type) implements Expression {}

    record Slot(int index, Type type) implements Expression {}

    /** A number as a wider type of number. */
    record Widen(Expression operand, Type type) implements Expression {
        @Override
        public List<Expression> operands() {
            return List.of(operand);
        }
    }

    /** Null if an operand is null or a divisor is zero. */
    record Calculate(Arithmetic operator, Expression left, Expression right, Type type) implements Expression {
        @Override
        public List<Expression> operands() {
            return List.of(left, right);
        }
    }

    /** Null equals nothing, so with a null operand only {@code !=} holds. */
    record Compare(Comparison operator, Expression left, Expression right) implements Expression {
        @Override
        public List<Expression> operands() {
            return List.of(left, right);
        }
    }

    record And(List<Expression> operands) implements Expression {}

    record Or(List<Expression> operands) implements Expression {}

    record Not(Expression operand) implements Expression {
        @Override
        public List<Expression> operands() {
            return List.of(operand);
        }
    }

    record IsNull(Expression operand) implements Expression {
        @Override
        public List<Expression> operands() {
            return List.of(operand);
        }
    }

    /** A call of any kind. Only that of a scalar function stands within other expressions. */
    record Call(Signature signature, List<Expression> operands, Type type, Span span) implements Expression {}

    /**
     * An attribute of an event that a pattern took, or null if it took no such event. The attribute after the
     * last is the time. A negative position counts from the end, and with none it is the list of all values.
     */
    record Captured(Slot events, @Nullable Integer position, int attribute, Type type) implements Expression {
        @Override
        public List<Expression> operands() {
            return List.of(events);
        }
    }

    /** A value that a rule of the language makes of another, such as the start of a range of time. */
    record Derive(String name, Rule rule, Expression operand, Type type) implements Expression {
        /** Throws {@link IllegalArgumentException} for a value that it cannot read. */
        public interface Rule {
            Object apply(@Nullable Object value);
        }

        @Override
        public List<Expression> operands() {
            return List.of(operand);
        }
    }

    /**
     * A condition on what a window holds. It reads a row of the last event and its time, the first event and
     * its time, and then the aggregates, which read one event.
     */
    record OverWindow(Expression condition, List<Call> aggregates) implements Expression {
        @Override
        public List<Expression> operands() {
            return Stream.concat(Stream.of(condition), aggregates.stream()).toList();
        }
    }

    /** Whether a table has a matching row. */
    record Exists(Lookup lookup) implements Expression {
        @Override
        public List<Expression> operands() {
            return List.of(lookup.condition());
        }
    }
}
