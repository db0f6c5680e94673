package dev.weir.function.common;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.state.LongState;
import dev.weir.engine.state.MapState;
import dev.weir.engine.state.QueueState;
import dev.weir.engine.state.Scope;
import dev.weir.engine.state.ValueState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The items that a group's events have brought, in the order of their arrival. No method but {@link #items} throws. */
sealed interface Bag {
    /** Adds what one event brought, which is not empty. */
    void add(List<?> brought);

    void remove(List<?> brought);

    void clear();

    List<Object> items();

    /** For events that leave in the order that they came. */
    final class InOrder implements Bag {
        private final QueueState<List<?>> events;

        InOrder(Scope scope) {
            this.events = scope.values();
        }

        @Override
        public void add(List<?> brought) {
            events.add(brought);
        }

        @Override
        public void remove(List<?> brought) {
            if (!events.isEmpty()) {
                events.removeFirst();
            }
        }

        @Override
        public void clear() {
            events.clear();
        }

        @Override
        public List<Object> items() {
            List<Object> items = new ArrayList<>();
            events.forEach(items::addAll);
            return items;
        }
    }

    /** For events that leave in any order. Of two that brought the same, the older is taken to leave first. */
    final class AnyOrder implements Bag {
        private final LongState serial;
        private final MapState<QueueState<Long>> arrivals;

        AnyOrder(Scope scope) {
            this.serial = scope.number();
            this.arrivals = scope.map(Scope::values);
        }

        @Override
        public void add(List<?> brought) {
            arrivals.obtain(brought).add(serial.add(1));
        }

        @Override
        public void remove(List<?> brought) {
            QueueState<Long> serials = arrivals.find(brought);
            if (serials != null && serials.size() > 1) {
                serials.removeFirst();
            } else {
                arrivals.remove(brought);
            }
        }

        @Override
        public void clear() {
            arrivals.clear();
        }

        @Override
        public List<Object> items() {
            Map<Long, List<?>> events = new TreeMap<>();
            arrivals.forEach((brought, serials) ->
                    serials.forEach(arrival -> events.put(arrival, (List<?>) requireNonNull(brought))));
            List<Object> items = new ArrayList<>();
            events.values().forEach(items::addAll);
            return items;
        }
    }

    /**
     * For events that never leave one by one. No window bounds it, so it takes no more once it is past the
     * limit of size, and then has no items to give until it is cleared.
     */
    final class Growing implements Bag {
        private final LongState size;
        private final QueueState<List<?>> all;
        private final MapState<ValueState<Object>> byKey;
        private final Collecting.@Nullable Overlap overlap;

        Growing(Scope scope, Collecting.@Nullable Overlap overlap) {
            this.size = scope.number();
            this.all = scope.values();
            this.byKey = scope.map(Scope::value);
            this.overlap = overlap;
        }

        @Override
        public void add(List<?> brought) {
            if (size.get() > Limits.MOST_SIZE) {
                return;
            }
            if (overlap == null) {
                brought.forEach(item -> size.add(Limits.size(item)));
                all.add(brought);
                return;
            }
            for (Object item : brought) {
                if (overlap == Collecting.Overlap.SAME_KEY) {
                    addPair((List<?>) item);
                } else {
                    addIfNew(item);
                }
            }
        }

        private void addIfNew(@Nullable Object item) {
            String key = Alike.key(item);
            if (byKey.find(key) == null) {
                size.add(Limits.size(item));
                byKey.obtain(key).set(item);
            }
        }

        private void addPair(List<?> pair) {
            ValueState<Object> kept = byKey.obtain(Alike.key(pair.get(0)));
            List<?> older = (List<?>) kept.get();
            kept.set(older == null ? pair : Arrays.asList(older.get(0), pair.get(1)));
            size.add(
                    Limits.size(pair.get(1)) + (older == null ? Limits.size(pair.get(0)) : -Limits.size(older.get(1))));
        }

        @Override
        public void remove(List<?> brought) {}

        @Override
        public void clear() {
            size.set(0);
            all.clear();
            byKey.clear();
        }

        @Override
        public List<Object> items() {
            Limits.checkSize(size.get());
            List<Object> items = new ArrayList<>();
            all.forEach(items::addAll);
            byKey.forEach((key, item) -> items.add(item.get()));
            return items;
        }
    }
}
