package dev.weir.engine.query;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.SlotSet;
import dev.weir.engine.library.Aggregator;
import dev.weir.engine.library.Evaluator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a selection takes from each event: the key of its group, and the input of each aggregate. */
final class GroupInputs {
    private static final int NOWHERE = -1;

    /** The key, and then each aggregate's input. */
    private final Evaluator[] evaluators;

    /** Where each of them is among the values that {@link #of} gives. */
    private final int[] places;

    private final boolean inPlace;

    GroupInputs(Evaluator key, List<Aggregator.Plan> aggregates) {
        this.evaluators = Stream.concat(Stream.of(key), aggregates.stream().map(Aggregator.Plan::input))
                .toArray(Evaluator[]::new);
        this.inPlace =
                Stream.of(evaluators).allMatch(input -> input instanceof Evaluator.OfSlot || input == Evaluator.NULL);
        this.places = IntStream.range(0, evaluators.length)
                .map(i -> !inPlace ? i : evaluators[i] instanceof Evaluator.OfSlot slot ? slot.index() : NOWHERE)
                .toArray();
    }

    /** Whether they are the event's own values, and so cannot fail. */
    boolean areInPlace() {
        return inPlace;
    }

    /** The slots that the aggregates read, if the inputs are in place. */
    SlotSet aggregatedSlots() {
        return SlotSet.of(IntStream.of(places).skip(1).filter(place -> place != NOWHERE));
    }

    /** Throws to fail the event. */
    @Nullable
    Object[] of(Event event) {
        return inPlace ? event.values() : Evaluator.evaluateAll(evaluators, event);
    }

    @Nullable
    Object key(@Nullable Object[] inputs) {
        return at(places[0], inputs);
    }

    @Nullable
    Object forAggregate(int index, @Nullable Object[] inputs) {
        return at(places[index + 1], inputs);
    }

    private static @Nullable Object at(int place, @Nullable Object[] inputs) {
        return place == NOWHERE ? null : inputs[place];
    }
}
