package dev.weir.store.worker;

/**
 * A worker as the database had it at the time {@code now}.
 *
 * @param owner empty if the lease is free
 * @param heir who has asked for it, or empty
 * @param trouble which of its connectors are not working and why, or empty
 */
public record Standing(
        Lease lease,
        String owner,
        String heir,
        Condition condition,
        boolean hasUnread,
        long backlog,
        String trouble,
        long now) {
    /**
     * What the owner tells all instances of a worker.
     *
     * @param due when it next needs the time, in milliseconds since 1970: 0 if this revision has never been loaded
     * @param pause why it is paused, or empty
     */
    public record Condition(long due, long stateBytes, String pause) {}

    public long worker() {
        return lease.worker();
    }

    /** When it next has anything to do, its sinks aside. */
    public long due() {
        return hasUnread ? Math.min(now, condition.due()) : condition.due();
    }
}
