package dev.weir.engine.library;

import dev.weir.engine.state.Clock;
import dev.weir.engine.state.Scope;
import dev.weir.engine.table.TableAccess;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.plan.Expression;
import dev.weir.streamql.plan.TablePlan;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;

/**
 * The arguments of one call, when a worker is compiled. They are of the declared types. An
 * implementation that cannot take a constant throws {@link #invalid}, which the user sees in place.
 */
public final class Arguments {
    /** Far from where adding it to a time could overflow. */
    private static final long LONGEST_DURATION = Duration.ofDays(365_000).toMillis();

    private final Expression.Call call;
    private final Evaluator[] evaluators;
    private final Surroundings surroundings;

    public Arguments(Expression.Call call, Evaluator[] evaluators, Surroundings surroundings) {
        this.call = call;
        this.evaluators = evaluators;
        this.surroundings = surroundings;
    }

    public int size() {
        return evaluators.length;
    }

    public Evaluator get(int index) {
        return evaluators[index];
    }

    public Evaluator[] from(int first) {
        return Arrays.copyOfRange(evaluators, first, evaluators.length);
    }

    public Type type(int index) {
        return call.operands().get(index).type();
    }

    public Type resultType() {
        return call.type();
    }

    public Clock clock() {
        return surroundings.state().clock();
    }

    /** A table of the worker's plan. */
    public TableAccess table(TablePlan plan) {
        return surroundings.tables().apply(plan);
    }

    public void log(String priority, String line) {
        surroundings.log().accept(priority, line);
    }

    /** The slot of an argument that is an attribute and nothing more. */
    public OptionalInt slot(int index) {
        return call.operands().get(index) instanceof Expression.Slot slot
                ? OptionalInt.of(slot.index())
                : OptionalInt.empty();
    }

    /**
     * State that the queries of a worker share: one for each key. Ask while the call is compiled, before
     * any state is restored. The key must name all that decides the type and the shape of that state.
     */
    public <T> T shared(String key, Function<Scope, T> builder) {
        return surroundings.state().shared(key, builder);
    }

    /** The value of an argument that is written as a literal other than null. */
    public Optional<Object> literal(int index) {
        return index < size() && call.operands().get(index) instanceof Expression.Constant constant
                ? Optional.ofNullable(constant.value())
                : Optional.empty();
    }

    public String text(int index) {
        return (String) literal(index).orElseThrow();
    }

    public boolean flag(int index) {
        return (Boolean) literal(index).orElseThrow();
    }

    public long whole(int index) {
        return ((Number) literal(index).orElseThrow()).longValue();
    }

    public int count(int index, int least) {
        if (whole(index) < least) {
            throw invalid("the count must be at least " + least);
        }
        return Math.toIntExact(whole(index));
    }

    public long duration(int index) {
        if (whole(index) < 1 || whole(index) > LONGEST_DURATION) {
            throw invalid("the time must be from 1 millisecond to 1,000 years");
        }
        return whole(index);
    }

    public InvalidWorkerException invalid(String problem) {
        return call.span().error(call.signature().name() + ": " + problem);
    }
}
