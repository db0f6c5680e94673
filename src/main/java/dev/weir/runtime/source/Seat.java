package dev.weir.runtime.source;

import dev.weir.runtime.definition.Feed;
import dev.weir.runtime.inbox.Inbox;
import dev.weir.store.catalog.StoredWorker;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** This instance's place in the group of a split worker. */
public interface Seat {
    /** The worker as it was when the seat was taken. */
    StoredWorker worker();

    String instance();

    /**
     * The ids of the worker's partitions, for a topic that has so many. It fails with {@link SourceException} if the
     * worker's state is split another way.
     */
    Uni<List<Long>> partitions(int count);

    /** Says which partitions the source now reads here, so that they come to run here. It gives the inbox of each. */
    Uni<Map<Long, Inbox>> read(Feed feed, Set<Long> partitions);
}
