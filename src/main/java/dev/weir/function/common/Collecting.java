package dev.weir.function.common;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.EventException;
import dev.weir.engine.library.Aggregator;
import dev.weir.engine.library.Arguments;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.ValueState;
import dev.weir.streamql.plan.Input;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate that keeps the items which its events bring, and builds its result from them all. The
 * arguments after those that give the items are settings, and the newest event's settings apply.
 *
 * @param inputs how many of the arguments give the items
 * @param overlap which items add nothing to the result, if any do not
 */
public record Collecting(
        String name,
        int inputs,
        Bringing bringing,
        Reading reading,
        @Nullable Overlap overlap) {
    public interface Bringing {
        /** The items of one event. Any of the arguments may be null. */
        List<?> items(Object[] arguments);
    }

    public interface Reading {
        /** None of the settings is null. */
        @Nullable
        Object of(List<?> items, List<?> settings);
    }

    /** Lets state hold one item in place of several, where events do not expire. */
    public enum Overlap {
        /** Only the first of items that are alike counts. */
        SAME_VALUE,
        /** Items are lists of a key and a value. The first key and the last value count. */
        SAME_KEY;

        /** For an aggregate whose argument at this position says whether to keep distinct values only. */
        public static @Nullable Overlap ifDistinct(Arguments arguments, int index) {
            return arguments.literal(index).equals(Optional.of(true)) ? SAME_VALUE : null;
        }
    }

    public Aggregator.Plan plan(Arguments arguments, Input.Expiry expiry) {
        Evaluator[] evaluators = arguments.from(0);
        return new Aggregator.Plan(
                event -> input(Evaluator.evaluateAll(evaluators, event)), scope -> aggregator(scope, expiry));
    }

    Aggregator aggregator(Scope scope, Input.Expiry expiry) {
        Bag bag = switch (expiry) {
            case NEVER -> new Bag.Growing(scope, overlap);
            case IN_ORDER -> new Bag.InOrder(scope);
            case ANY_ORDER -> new Bag.AnyOrder(scope);
        };
        return new Collected(this, bag, scope.value());
    }

    /** An event that could not stand in a result even alone fails here, before it can spoil its group's. */
    Object input(Object[] arguments) {
        List<?> settings = Arrays.asList(Arrays.copyOfRange(arguments, inputs, arguments.length));
        List<?> items = named(() -> bringing.items(arguments));
        read(() -> items, settings);
        return List.of(items, settings);
    }

    private @Nullable Object read(Supplier<List<?>> items, List<?> settings) {
        return settings.stream().anyMatch(Objects::isNull)
                ? null
                : named(() -> Optional.ofNullable(reading.of(items.get(), settings))
                                .map(Limits::checked))
                        .orElse(null);
    }

    private <T> T named(Supplier<T> work) {
        try {
            return work.get();
        } catch (EventException failure) {
            throw new EventException(name + ": " + EventException.describe(failure));
        }
    }

    private record Collected(Collecting kind, Bag bag, ValueState<List<?>> settings) implements Aggregator {
        @Override
        public void add(@Nullable Object input) {
            if (!part(input, 1).equals(settings.get())) {
                settings.set(part(input, 1));
            }
            if (!part(input, 0).isEmpty()) {
                bag.add(part(input, 0));
            }
        }

        @Override
        public void remove(@Nullable Object input) {
            if (!part(input, 0).isEmpty()) {
                bag.remove(part(input, 0));
            }
        }

        @Override
        public void reset() {
            bag.clear();
        }

        @Override
        public @Nullable Object result() {
            List<?> newest = settings.get();

            return newest == null ? null : kind.read(bag::items, newest);
        }

        private static List<?> part(@Nullable Object input, int index) {
            return (List<?>) ((List<?>) requireNonNull(input)).get(index);
        }
    }
}
