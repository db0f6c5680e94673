package dev.weir.connector.sink;

import java.time.Duration;

/**
 * A publisher that puts several events in one message. It keeps each event that it is asked to publish until
 * {@link #flush}. A retry, even after a crash, hands it the undelivered events of the same flush and no others, so it
 * can make the same messages again.
 */
public interface Bundler extends Sink.Publisher {
    /** How many events the outbox gathers for it, up to {@link Sink#MOST_PARALLELISM}. */
    int size();

    /** How long an event may wait for the others. */
    Duration patience();

    /** Starts to send all that it keeps. */
    void flush();
}
