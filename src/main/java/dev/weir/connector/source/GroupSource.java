package dev.weir.connector.source;

import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import java.util.List;

/** A source whose origin can spread its partitions over several instances, the members of a group. */
public interface GroupSource extends Source {
    /** As {@link #listen}, for a split worker. It runs on each member. */
    Uni<Void> join(Vertx vertx, Member member);

    /**
     * One partition of one topic. The partitions of the same number share their state.
     *
     * @param name under which its bookmarks are stored
     * @param of how many partitions its topic has
     */
    record Portion(String name, int partition, int of) {}

    interface Member {
        /**
         * Takes these portions in place of all that it had, and gives a receiver for each. From then on, whoever had
         * them before can commit nothing. It fails with {@link SourceException} if they do not fit the worker's state.
         */
        Uni<List<Receiver>> take(List<Portion> portions);

        /** Takes the cause of the last failure out of the worker's status. */
        void connected();
    }
}
