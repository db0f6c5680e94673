package dev.weir.engine.state;

import dev.weir.engine.event.Event;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The state of one query, or of one key within a map. An operator declares its state here when it is
 * built, and sets none of it then. Stored state is matched to the declarations by their order, so that
 * order is part of the stored format.
 */
public class Scope {
    private final Clock clock;
    private final int rank;
    private final List<Cell> cells = new ArrayList<>(2);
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
        return cells.isEmpty();
    }

    /** A number, at first 0. */
    public LongState number() {
        return new LongState(this);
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

    /** A map in the order of insertion. The builder declares each entry's state in a scope of its own. */
    public <V> MapState<V> map(Function<Scope, V> builder) {
        return keyedMap((key, scope) -> builder.apply(scope));
    }

    /** A map whose entries know their keys. */
    public <V> MapState<V> keyedMap(MapState.Builder<V> builder) {
        return new MapState<>(this, null, builder);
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
        starters.forEach(Runnable::run);
    }

    final void add(Cell cell) {
        cells.add(cell);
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

    /** Each cell's number from 1 and its content, and then 0. */
    final void write(Encoder encoder, boolean whole) {
        for (int i = 0; i < cells.size(); i++) {
            Cell cell = cells.get(i);
            if (whole || cell.changed) {
                cell.write(encoder.number(i + 1L), whole);
                cell.changed = false;
            }
        }
        encoder.number(0);
        changed = false;
    }

    final void read(Decoder decoder) {
        for (int number = decoder.count(); number != 0; number = decoder.count()) {
            cells.get(number - 1).read(decoder);
        }
    }

    final void restored() {
        cells.forEach(Cell::restored);
        rebuilders.forEach(Runnable::run);
    }

    final void discard() {
        cells.forEach(Cell::discard);
    }
}
