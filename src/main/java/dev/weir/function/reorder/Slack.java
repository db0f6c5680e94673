package dev.weir.function.reorder;

import dev.weir.engine.event.Event;

/** How far the greatest timestamp must be past an event's own before that event is passed on: the K of K-slack. */
interface Slack {
    /** Takes note of an event that is so far behind the greatest timestamp. If it throws, it has changed nothing. */
    void observe(Event event, long delay);

    long length();
}
