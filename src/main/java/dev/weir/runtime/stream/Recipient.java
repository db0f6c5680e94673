package dev.weir.runtime.stream;

import java.util.List;

/** The connection of a consumer or a reader. */
public interface Recipient {
    /** A message, and how often it was handed out before. */
    record Delivery(StreamMessage.Published published, int redeliveries) {}

    /** Calls back when the connection has taken them all, or has broken. */
    void send(List<Delivery> deliveries, Runnable onSent);

    /** Closes the connection, since it will get nothing more. */
    void dismiss(String reason);
}
