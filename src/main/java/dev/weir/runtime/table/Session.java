package dev.weir.runtime.table;

import dev.weir.engine.event.EngineAbortedException;
import dev.weir.engine.event.EventException;
import dev.weir.store.Sql;
import dev.weir.store.Transaction;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlConnection;
import java.time.Duration;
import java.util.function.Function;

/**
 * The transaction that tables work in.
 *
 * @param isCareful whether each write goes to the database by itself. That is slow, but if PostgreSQL
 *     refuses a write, the event that caused it is known and fails alone.
 */
record Session(Transaction transaction, boolean isCareful) {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    <T> T await(Function<SqlConnection, Uni<T>> statements) {
        try {
            return transaction.use(statements).await().atMost(PATIENCE);
        } catch (RuntimeException failure) {
            throw new EngineAbortedException(failure);
        }
    }

    /** It comes after each write. Throws {@link EventException} if PostgreSQL refuses that one. */
    void flushIfCareful(String target, Runnable flush) {
        if (!isCareful) {
            return;
        }
        await(client -> Sql.script(client, "SAVEPOINT write"));
        try {
            flush.run();
        } catch (EngineAbortedException failure) {
            String refusal = Sql.refusal(failure).orElseThrow(() -> failure);
            await(client -> Sql.script(client, "ROLLBACK TO write; RELEASE write"));
            throw new EventException("PostgreSQL refused the write to " + target + ": " + refusal);
        }
        await(client -> Sql.script(client, "RELEASE write"));
    }
}
