package dev.weir.runtime.loop;

import io.smallrye.mutiny.Uni;

/** Work that goes on beside a worker's epochs for as long as this instance runs the worker. */
public interface Duty {
    /** Does nothing if it has been started or stopped. */
    void start();

    /** Takes on no more work. What it gives completes when the work under way has ended. */
    Uni<Void> stop();
}
