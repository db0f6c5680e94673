package dev.weir.store.worker;

/**
 * The right to run one revision of a worker, or of one partition of a split worker.
 *
 * @param whole the worker that users know, which is another only for a partition
 */
public record Lease(long worker, long revision, long token, long whole) {
    public Lease(long worker, long revision, long token) {
        this(worker, revision, token, worker);
    }

    public boolean isOfPartition() {
        return whole != worker;
    }
}
