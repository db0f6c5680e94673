package dev.weir.engine.expression;

import dev.weir.engine.event.EngineAbortedException;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Operator;
import dev.weir.engine.library.Aggregator;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Definition;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Library;
import dev.weir.engine.library.Site;
import dev.weir.engine.library.Surroundings;
import dev.weir.engine.library.Window;
import dev.weir.engine.library.WindowCondition;
import dev.weir.engine.table.TableAccess;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.Expression.And;
import dev.weir.streamql.plan.Expression.Calculate;
import dev.weir.streamql.plan.Expression.Call;
import dev.weir.streamql.plan.Expression.Captured;
import dev.weir.streamql.plan.Expression.Compare;
import dev.weir.streamql.plan.Expression.Constant;
import dev.weir.streamql.plan.Expression.Derive;
import dev.weir.streamql.plan.Expression.Exists;
import dev.weir.streamql.plan.Expression.Not;
import dev.weir.streamql.plan.Expression.Or;
import dev.weir.streamql.plan.Expression.OverWindow;
import dev.weir.streamql.plan.Expression.Slot;
import dev.weir.streamql.plan.Expression.Widen;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.Lookup;
import dev.weir.streamql.plan.TablePlan;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Compiles the expressions of one worker. */
public final class Expressions {
    private final Library library;
    private final Surroundings surroundings;
    private final Consumer<Finder> onFinder;
    private final int firstSlot;

    public Expressions(Library library, Surroundings surroundings) {
        this(library, surroundings, finder -> {}, 0);
    }

    private Expressions(Library library, Surroundings surroundings, Consumer<Finder> onFinder, int firstSlot) {
        this.library = library;
        this.surroundings = surroundings;
        this.onFinder = onFinder;
        this.firstSlot = firstSlot;
    }

    /** A compiler that also hands over each table look-up that it compiles. */
    public Expressions noting(Consumer<Finder> listener) {
        return new Expressions(library, surroundings, listener, firstSlot);
    }

    /** A compiler for expressions that read only the slots from this one on, and are given only those. */
    public Expressions from(int slot) {
        return new Expressions(library, surroundings, onFinder, slot);
    }

    public IndexKey key(List<Expression> parts) {
        return new IndexKey(compileAll(parts));
    }

    public TableAccess table(TablePlan plan) {
        return surroundings.tables().apply(plan);
    }

    public Finder finder(Lookup lookup) {
        Finder finder = new Finder(lookup, table(lookup.table()), noting(nested -> {}));
        onFinder.accept(finder);
        return finder;
    }

    public Aggregator.Plan aggregate(Call call, Input.Expiry expiry) {
        return library.definition(call, Definition.OfAggregate.class).factory().apply(arguments(call), expiry);
    }

    public Function<Site, Window> window(Call call) {
        return library.definition(call, Definition.OfWindow.class).factory().apply(arguments(call));
    }

    public Function<Site, Operator> streamFunction(Call call) {
        return library.definition(call, Definition.OfStream.class).factory().apply(arguments(call));
    }

    private Arguments arguments(Call call) {
        return new Arguments(call, compileAll(call.operands()), surroundings);
    }

    public Evaluator[] compileAll(List<? extends Expression> expressions) {
        Evaluator[] evaluators = new Evaluator[expressions.size()];
        for (int i = 0; i < evaluators.length; i++) {
            evaluators[i] = compile(expressions.get(i));
        }
        return evaluators;
    }

    public Evaluator compile(Expression expression) {
        if (expression instanceof Constant constant) {
            Object value = constant.value();
            return event -> value;
        }
        if (expression instanceof Slot slot) {
            return new Evaluator.OfSlot(slot.index() - firstSlot);
        }
        if (expression instanceof Widen widen) {
            Evaluator operand = compile(widen.operand());
            Type type = widen.type();
            return event -> operand.evaluate(event) instanceof Number number ? type.cast(number) : null;
        }
        if (expression instanceof Calculate calculate) {
            return Calculations.of(
                    calculate.operator(), calculate.type(), operand(calculate.left()), operand(calculate.right()));
        }
        if (expression instanceof Call call) {
            return naming(
                    call,
                    library.definition(call, Definition.OfScalar.class)
                            .factory()
                            .apply(arguments(call)));
        }
        if (expression instanceof Captured captured) {
            return Captures.of(captured);
        }
        if (expression instanceof Derive derive) {
            Evaluator operand = compile(derive.operand());
            return event -> {
                try {
                    return derive.rule().apply(operand.evaluate(event));
                } catch (IllegalArgumentException unreadable) {
                    throw new EventException(EventException.describe(unreadable));
                }
            };
        }
        if (expression instanceof OverWindow over) {
            return new WindowCondition(
                    compile(over.condition()),
                    over.aggregates().stream()
                            .map(call -> aggregate(call, Input.Expiry.IN_ORDER))
                            .toList());
        }
        return condition(expression);
    }

    /** Arithmetic reads any number as a long or a double, so it needs no widened copy of one. */
    private Evaluator operand(Expression expression) {
        return compile(expression instanceof Widen widen && widen.type() != Type.FLOAT ? widen.operand() : expression);
    }

    private Condition condition(Expression expression) {
        if (expression instanceof Exists exists) {
            Finder finder = finder(exists.lookup());
            return event -> !finder.find(event).isEmpty();
        }
        Evaluator[] operands = compileAll(expression.operands());
        if (expression instanceof Compare compare) {
            Type type = compare.left().type() == compare.right().type()
                    ? compare.left().type()
                    : Type.OBJECT;
            return Conditions.compare(compare.operator(), type, operands[0], operands[1]);
        }
        if (expression instanceof And) {
            return Conditions.all(operands);
        }
        if (expression instanceof Or) {
            return Conditions.any(operands);
        }
        Evaluator operand = operands[0];
        return expression instanceof Not ? event -> !operand.test(event) : event -> operand.evaluate(event) == null;
    }

    /** Puts the function's name on what it throws, so that a dead letter says where it failed. */
    private static Evaluator naming(Call call, Evaluator body) {
        String name = call.signature().name();
        return event -> {
            try {
                return body.evaluate(event);
            } catch (EngineAbortedException aborted) {
                throw aborted;
            } catch (RuntimeException failure) {
                throw new EventException(name + ": " + EventException.describe(failure));
            }
        };
    }
}
