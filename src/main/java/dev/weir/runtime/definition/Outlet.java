package dev.weir.runtime.definition;

import dev.weir.connector.sink.Sink;
import dev.weir.engine.event.Event;
import dev.weir.engine.event.Values;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.Share;
import dev.weir.streamql.plan.StreamPlan;

/**
 * One way out of a stream.
 *
 * @param name under which its events wait in the outbox: the stream's name, numbered from the second sink on
 */
public record Outlet(String name, StreamPlan stream, Sink sink, ErrorAction onError, Share share) {
    /** Whether the event goes this way. The turn counts the stream's events. */
    public boolean takes(Event event, long turn) {
        return takes(share, event, turn);
    }

    public static boolean takes(Share share, Event event, long turn) {
        long lot = share.keySlot() < 0
                ? turn
                : Values.text(event.get(share.keySlot())).hashCode();
        return Math.floorMod(lot, share.count()) == share.index();
    }
}
