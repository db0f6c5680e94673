package dev.weir.engine.query;

import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.Event;
import dev.weir.engine.event.EventException;
import dev.weir.engine.expression.Buckets;
import dev.weir.engine.expression.IndexKey;
import dev.weir.engine.library.Evaluator;
import dev.weir.engine.library.Window;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The events in a window by the key of a join, each key's in the order of their arrival. */
final class WindowIndex implements Window.Observer {
    /** An event in the chain of its key. */
    static final class Held {
        final Event event;

        @Nullable
        Held next;

        private Held(Event event) {
            this.event = event;
        }
    }

    private static final class Bucket implements Buckets.Bucket {
        @Nullable
        Held first;

        @Nullable
        Held last;

        @Override
        public boolean isEmpty() {
            return first == null;
        }

        void add(Held added) {
            if (last == null) {
                first = added;
            } else {
                last.next = added;
            }
            last = added;
        }

        boolean startsWith(Event event) {
            return first != null && first.event.values() == event.values();
        }

        boolean remove(Event event) {
            Held before = null;
            Held found = first;
            while (found != null && found.event.values() != event.values()) {
                before = found;
                found = found.next;
            }
            if (found == null) {
                return false;
            }
            if (before == null) {
                first = found.next;
            } else {
                before.next = found.next;
            }
            if (last == found) {
                last = before;
            }
            found.next = null;
            return true;
        }
    }

    private final IndexKey key;
    private final Evaluator filter;
    private final Buckets<Bucket> buckets = new Buckets<>(Bucket::new);

    /** The bucket of each event, oldest first, for as long as the events have left in that order. It saves a look-up. */
    private @Nullable Deque<Bucket> arrivals = new ArrayDeque<>(1);

    /** It holds only the events that pass the filter. */
    WindowIndex(IndexKey key, Evaluator filter) {
        this.key = key;
        this.filter = filter;
    }

    /** The oldest of the events that have this key, or null. */
    @Nullable
    Held first(@Nullable Object wanted) {
        Bucket bucket = buckets.find(wanted);
        return bucket == null ? null : bucket.first;
    }

    @Override
    public void entered(Event event) {
        try {
            Object own = filter.test(event) ? key.of(event) : null;
            if (own != null) {
                Bucket bucket = buckets.forAdding(own);
                bucket.add(new Held(event));
                if (arrivals != null) {
                    arrivals.add(bucket);
                }
            }
        } catch (EventException reportedByTheJoin) {
            // The join computes the same key for this event, and reports the failure.
        }
    }

    @Override
    public void left(Event event) {
        if (removeIfOldest(event) || removeByKey(event)) {
            buckets.removed();
        }
    }

    private boolean removeIfOldest(Event event) {
        Bucket oldest = arrivals == null ? null : arrivals.peek();
        return oldest != null
                && oldest.startsWith(event)
                && requireNonNull(arrivals).remove().remove(event);
    }

    private boolean removeByKey(Event event) {
        try {
            Bucket bucket = buckets.find(key.of(event));
            if (bucket == null || !bucket.remove(event)) {
                return false;
            }
            arrivals = null;
            return true;
        } catch (EventException neverHeld) {
            // Its key failed when it entered too.
            return false;
        }
    }
}
