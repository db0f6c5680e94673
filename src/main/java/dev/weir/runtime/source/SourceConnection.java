package dev.weir.runtime.source;

import io.smallrye.mutiny.Uni;

/** One try at listening to a source. */
interface SourceConnection {
    /** Ends when the source does. Cancelling it lets go of the source. */
    Uni<Void> listen();

    /** What it gives completes when the commits under way have ended. */
    Uni<Void> close();

    /** Shows in the worker's status why it has ended. */
    Uni<Void> report(String cause);
}
