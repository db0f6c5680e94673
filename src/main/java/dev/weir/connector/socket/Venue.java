package dev.weir.connector.socket;

import io.vertx.core.Context;
import io.vertx.core.Vertx;

/** Where a connector meets its peers: a {@link Destination} that it calls, or a place where it listens. */
public interface Venue {
    /** The event loop of the connector's lines. */
    Context eventLoop(Vertx vertx);

    /** How many milliseconds it may take to connect, or to send a message. */
    int patience();

    /** Whether peers come to it. */
    boolean listens();
}
