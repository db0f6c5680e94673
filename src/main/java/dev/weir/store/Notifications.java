package dev.weir.store;

import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.pgclient.PgConnection;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.util.function.Consumer;

/**
 * Hints between instances that something has changed, sent by {@code NOTIFY}. One may be lost while the
 * connection is down, so whoever listens must also poll.
 */
@Singleton
public class Notifications {
    public static final String CHANNEL = "weir";

    /** Some instance has replies to collect. */
    public static final String REPLIES = "replies";

    /** Events have been put back into an outbox. */
    public static final String OUTBOX = "outbox";

    /** Any other hint is the number of a log that has grown. */
    public static final String CATALOG = "catalog";

    private final Pool pool;
    private volatile boolean listening;

    Notifications(Pool pool) {
        this.pool = pool;
    }

    /** Starts listening, on a connection that it keeps, unless it is listening already. */
    public Uni<Void> keepListening(Consumer<String> listener) {
        if (listening) {
            return Uni.createFrom().voidItem();
        }
        return pool.getConnection().chain(connection -> {
            listening = true;
            PgConnection.cast(connection)
                    .notificationHandler(notification -> listener.accept(notification.getPayload()))
                    .closeHandler(() -> listening = false);
            return Sql.script(connection, "LISTEN " + CHANNEL).onFailure().call(() -> {
                listening = false;
                return connection.close();
            });
        });
    }
}
