package dev.weir.engine.state;

import java.util.List;
import java.util.Optional;

/**
 * Takes a worker's checkpoints. Deltas fold into a snapshot once they are twice its size, so each byte of change costs
 * a bounded number written, and a restore reads about three times the state at most.
 */
public final class Checkpointer {
    /** What a stored checkpoint costs besides its content. */
    private static final int ROW_OVERHEAD = 64;

    /** Small states are not worth folding at every turn. */
    private static final int LEAST_FOLD = 64 * 1024;

    /** A snapshot replaces all checkpoints before it. */
    public record Checkpoint(byte[] data, boolean isSnapshot) {}

    private final WorkerState state;
    private long snapshotBytes;
    private long deltaBytes;

    /** Goes on from the checkpoints that the state was restored from. */
    public Checkpointer(WorkerState state, List<byte[]> stored) {
        this.state = state;
        this.snapshotBytes = stored.isEmpty() ? 0 : stored.get(0).length;
        this.deltaBytes = stored.stream()
                .skip(1)
                .mapToLong(delta -> delta.length + ROW_OVERHEAD)
                .sum();
    }

    public long snapshotBytes() {
        return snapshotBytes;
    }

    public long deltaBytes() {
        return deltaBytes;
    }

    /** It gives nothing if nothing has changed. */
    public Optional<Checkpoint> next() {
        if (!state.isChanged()) {
            return Optional.empty();
        }
        if (snapshotBytes == 0 || deltaBytes > 2 * Math.max(snapshotBytes, LEAST_FOLD)) {
            return Optional.of(snapshot());
        }
        byte[] delta = state.delta();
        deltaBytes += delta.length + ROW_OVERHEAD;
        return Optional.of(new Checkpoint(delta, false));
    }

    public Checkpoint snapshot() {
        byte[] snapshot = state.snapshot();
        snapshotBytes = snapshot.length;
        deltaBytes = 0;
        return new Checkpoint(snapshot, true);
    }
}
