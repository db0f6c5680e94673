package dev.weir.runtime.source;

import dev.weir.runtime.inbox.Inbox;
import dev.weir.runtime.metrics.Trouble;
import dev.weir.store.worker.Bookmarks;
import dev.weir.store.worker.Lease;
import io.smallrye.mutiny.Uni;
import org.jspecify.annotations.Nullable;

/** The connection of a source that runs where its worker does. */
final class LeasedConnection implements SourceConnection {
    private final Origin origin;
    private final Lease lease;
    private final Inbox inbox;
    private final Trouble trouble;
    private volatile @Nullable Reception reception;

    LeasedConnection(Origin origin, Lease lease, Inbox inbox, Trouble trouble) {
        this.origin = origin;
        this.lease = lease;
        this.inbox = inbox;
        this.trouble = trouble;
    }

    @Override
    public Uni<Void> listen() {
        return Bookmarks.open(origin.pool(), lease, origin.feed().name()).chain(place -> {
            Reception opened = new Reception(origin, place, lease.worker(), inbox, trouble::clear);
            reception = opened;
            return origin.feed().source().listen(origin.vertx(), opened);
        });
    }

    @Override
    public Uni<Void> close() {
        Reception opened = reception;
        return opened == null ? Uni.createFrom().voidItem() : opened.close();
    }

    @Override
    public Uni<Void> report(String cause) {
        return trouble.report(cause);
    }
}
