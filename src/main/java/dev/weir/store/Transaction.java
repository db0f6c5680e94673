package dev.weir.store;

import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlConnection;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A transaction that takes its connection when it is first used, so that computing holds none. It is for
 * one caller at a time.
 */
public final class Transaction {
    private final Uni<SqlConnection> begun;
    private volatile @Nullable SqlConnection connection;

    private Transaction(Pool pool, String opening) {
        this.begun = pool.getConnection()
                .invoke(taken -> connection = taken)
                .call(taken -> Sql.script(taken, "BEGIN; " + opening))
                .memoize()
                .indefinitely();
    }

    /**
     * Commits if the work succeeds, and rolls back if it fails. It runs to its end even if the caller stops waiting, so that no connection goes back to the pool within a transaction.
     *
     * @param opening statements to run at the start, each ended by a semicolon
     */
    public static <T> Uni<T> run(Pool pool, String opening, Function<Transaction, Uni<T>> work) {
        return Uni.createFrom().completionStage(() -> {
            Transaction transaction = new Transaction(pool, opening);
            return Uni.createFrom()
                    .deferred(() -> work.apply(transaction))
                    .call(() -> transaction.end("COMMIT"))
                    .onFailure()
                    .call(() -> transaction.end("ROLLBACK").onFailure().recoverWithNull())
                    .eventually(transaction::release)
                    .subscribeAsCompletionStage()
                    .copy();
        });
    }

    public <T> Uni<T> use(Function<SqlConnection, Uni<T>> statements) {
        return begun.chain(statements::apply);
    }

    private Uni<Void> end(String statement) {
        SqlConnection taken = connection;
        return taken == null ? Uni.createFrom().voidItem() : Sql.script(taken, statement);
    }

    private Uni<Void> release() {
        SqlConnection taken = connection;
        return taken == null
                ? Uni.createFrom().voidItem()
                : taken.close().onFailure().recoverWithNull();
    }
}
