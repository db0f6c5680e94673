package dev.weir.runtime.metrics;

import dev.weir.store.worker.Lease;
import dev.weir.store.worker.Troubles;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import org.jspecify.annotations.Nullable;

/** What one connector shows in its worker's status, on every instance. It writes only when that changes. */
public final class Trouble {
    private final Pool pool;
    private final Lease lease;
    private final String connector;
    private volatile @Nullable String shown;

    public Trouble(Pool pool, Lease lease, String connector) {
        this.pool = pool;
        this.lease = lease;
        this.connector = connector;
    }

    /** The cause must hold no secret. */
    public Uni<Void> report(String cause) {
        return cause.equals(shown)
                ? Uni.createFrom().voidItem()
                : Troubles.set(pool, lease, connector, cause).invoke(() -> shown = cause);
    }

    public Uni<Void> clear() {
        return "".equals(shown)
                ? Uni.createFrom().voidItem()
                : Troubles.clear(pool, lease, connector).invoke(() -> shown = "");
    }
}
