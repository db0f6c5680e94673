package dev.weir.engine.state;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.SlotSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The state of one query, or of one key within a map. An operator declares its state here when it is
 * built, and sets none of it then. Stored state is matched to the declarations by their order, so that
 * order is part of the stored format.
 */
public class Scope {
    private final Clock clock;
    private final int rank;

    // The cells are chained, since there is a scope for every key and a list would be two more objects to fetch.
    private @Nullable Cell first;
    private @Nullable Cell last;

    private List<Runnable> rebuilders = List.of();
    private List<Runnable> starters = List.of();
    private boolean changed;

    Scope(Clock clock, int rank) {
        this.clock = clock;
        this.rank = rank;
    }

    Scope(Scope parent) {
        this(parent.clock, parent.rank);
    }

    public Clock clock() {
        return clock;
    }

    boolean isEmpty() {
        return first == null;
    }

    /** A number, at first 0. */
    public LongState number() {
        return new LongState(this);
    }

    /** So many numbers, which cost less than one {@link #number} for each. */
    public NumbersState numbers(int count) {
        return new NumbersState(this, count);
    }

    /** A short list of doubles, stored whole at each change. */
    public DoublesState doubles() {
        return new DoublesState(this);
    }

    /** A value of a Stream QL type, at first null. */
    public <T> ValueState<T> value() {
        return new ValueState<>(this, Codec.value());
    }

    public ValueState<Event> event() {
        return new ValueState<>(this, Codec.EVENT);
    }

    /** A queue of values of Stream QL types, none of them null. */
    public <T> QueueState<T> values() {
        return new QueueState<>(this, Codec.value());
    }

    public QueueState<Event> events() {
        return new QueueState<>(this, Codec.EVENT);
    }

    /** A queue that keeps its events as bytes, and so gives back copies. Those that it removes have only these slots. */
    public EventQueue packedEvents(SlotSet leaving) {
        return new PackedEvents(this, leaving);
    }

    /** A map in the order of insertion. The builder declares each entry's state in a scope of its own. */
    public <V> MapState<V> map(Function<Scope, V> builder) {
        return keyedMap((key, scope) -> builder.apply(scope));
    }

    /** A map whose entries know their keys. */
    public <V> MapState<V> keyedMap(MapState.Builder<V> builder) {
        return new MapState<>(this, null, builder);
    }

    /** A map whose only key is null. It is stored as any other map, and is much smaller in memory. */
    public <V> KeyedState<V> singletonMap(MapState.Builder<V> builder) {
        return new SingletonState<>(this, builder);
    }

    public <V> MapState<V> sortedMap(Comparator<Object> order, Function<Scope, V> builder) {
        return new MapState<>(this, order, (key, scope) -> builder.apply(scope));
    }

    public Timer timer(Runnable action) {
        return new Timer(this, clock, rank, action);
    }

    /** Runs once stored state has been loaded, to rebuild an index or the like from it. */
    public void afterRestore(Runnable rebuilder) {
        rebuilders = Stream.concat(rebuilders.stream(), Stream.of(rebuilder)).toList();
    }

    /**
     * Runs when the scope's key is added to its map, or for a query's own scope at the first move of the
     * clock. That is again after each restore, so it must do nothing that it has done before.
     */
    public void onStart(Runnable starter) {
        starters = Stream.concat(starters.stream(), Stream.of(starter)).toList();
    }

    final boolean hasStarters() {
        return !starters.isEmpty();
    }

    final void start() {
        if (hasStarters()) {
            starters.forEach(Runnable::run);
        }
    }

    final @Nullable Cell firstCell() {
        return first;
    }

    final void add(Cell cell) {
        if (last == null) {
            first = cell;
        } else {
            last.following = cell;
        }
        last = cell;
    }

    final void touch() {
        if (!changed) {
            changed = true;
            onChange();
        }
    }

    void onChange() {}

    final boolean isChanged() {
        return changed;
    }

    final int numberOf(Cell wanted) {
        int number = 1;
        for (Cell cell = first; cell != null && cell != wanted; cell = cell.following) {
            number += cell.span();
        }
        return number;
    }

    /** Each cell's number from 1 and its content, and then 0. */
    final void write(Encoder encoder, boolean whole) {
        int number = 1;
        for (Cell cell = first; cell != null; number += cell.span(), cell = cell.following) {
            if ((whole || cell.changed) && !cell.derived) {
                cell.write(encoder.number(number), whole);
                cell.changed = false;
            }
        }
        encoder.number(0);
        changed = false;
    }

    final void read(Decoder decoder) {
        Cell cell = first;
        int reached = 1;
        for (int number = decoder.count(); number != 0; number = decoder.count()) {
            for (; cell != null && reached + cell.span() <= number; cell = cell.following) {
                reached += cell.span();
            }
            if (cell == null || number < reached) {
                throw new IllegalStateException("stored data is damaged: a query has no state numbered " + number);
            }
            cell.read(number - reached, decoder);
        }
    }

    final void restored() {
        for (Cell cell = first; cell != null; cell = cell.following) {
            cell.restored();
        }
        rebuilders.forEach(Runnable::run);
    }

    final void discard() {
        for (Cell cell = first; cell != null; cell = cell.following) {
            cell.discard();
        }
    }
}
