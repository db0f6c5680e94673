package dev.weir.store;

/**
 * Hints between instances that something has changed, sent by {@code NOTIFY}. One may be lost while the
 * connection is down, so whoever listens must also poll. A number alone is that of a log that has grown.
 */
public final class Notifications {
    public static final String CHANNEL = "weir";

    /** Some instance has replies to collect. */
    public static final String REPLIES = "replies";

    /** Events have been put back into an outbox. */
    public static final String OUTBOX = "outbox";

    /** Comes before the number of a worker that has been created, changed or deleted. */
    public static final String WORKER = "worker ";

    /** A lease has been asked for or given up. */
    public static final String LEASES = "leases";

    /** Comes before the name of a stream that has something new for its readers. */
    public static final String STREAM = "stream ";

    /** A collection's trigger has staged changes. */
    public static final String CHANGES = "changes";

    private Notifications() {}

    /** The SQL expression that sends a hint when its transaction commits. */
    public static String send(String hint) {
        return "pg_notify('" + CHANNEL + "', '" + hint + "')";
    }
}
