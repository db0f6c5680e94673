package dev.weir.engine.library;

import dev.weir.engine.event.Failures;
import dev.weir.engine.event.Operator;
import dev.weir.engine.state.EventQueue;
import dev.weir.engine.state.Scope;
import java.util.Set;

/** Where one instance of a window or a stream function stands in its query, and what the rest of the query needs of it. */
public record Site(Scope scope, Operator next, Failures failures, Set<Need> needs) {
    public enum Need {
        /** Events expire after it. A tumbling window keeps its last batch only for this. */
        EXPIRY,
        /** The start and the end of its batch after each event's values. */
        BOUNDS,
        /** To be told, as expired, of an event that another replaced before it was ever current. */
        REPLACED,
        /** Each event with the same array of values from entering to leaving, by which an observer knows it. */
        IDENTITY
    }

    /**
     * Declares the queue of a sliding window, which must hold just the events that are current and have not expired. It is
     * packed, unless events must keep their identity. Both kinds are stored alike.
     */
    public EventQueue queue() {
        EventQueue queue =
                needs.contains(Need.IDENTITY) ? EventQueue.of(scope.events()) : scope.packedEvents(next.expiredSlots());
        next.follow(queue::forEach);
        return queue;
    }

    public boolean expires() {
        return needs.contains(Need.EXPIRY);
    }
}
