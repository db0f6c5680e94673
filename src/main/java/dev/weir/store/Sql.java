package dev.weir.store;

import io.smallrye.mutiny.TimeoutException;
import io.smallrye.mutiny.Uni;
import io.vertx.core.VertxException;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.impl.NoStackTraceThrowable;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.RowSet;
import io.vertx.mutiny.sqlclient.SqlClient;
import io.vertx.mutiny.sqlclient.Tuple;
import io.vertx.pgclient.PgException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What every class of the store needs in order to talk to PostgreSQL. */
public final class Sql {
    private Sql() {}

    public static Uni<RowSet<Row>> run(SqlClient client, String statement, @Nullable Object... parameters) {
        return client.preparedQuery(statement)
                .execute(Tuple.newInstance(io.vertx.sqlclient.Tuple.wrap(Arrays.asList(parameters))));
    }

    public static Uni<Void> change(SqlClient client, String statement, @Nullable Object... parameters) {
        return run(client, statement, parameters).replaceWithVoid();
    }

    public static <T> Uni<List<T>> list(
            SqlClient client, Function<Row, T> reader, String statement, @Nullable Object... parameters) {
        return run(client, statement, parameters)
                .map(rows -> rows.stream().map(reader).toList());
    }

    /** Runs statements that take no parameters, such as DDL. */
    public static Uni<Void> script(SqlClient client, String statements) {
        return client.query(statements).execute().replaceWithVoid();
    }

    public static Buffer bytes(byte[] content) {
        return Buffer.buffer(content);
    }

    public static byte[] bytes(Row row, String column) {
        return row.getDelegate().getBuffer(column).getBytes();
    }

    /** For DDL and for expressions that must match an index's, neither of which can take a parameter. */
    public static String literal(String text) {
        return "E'" + text.replace("\\", "\\\\").replace("'", "''") + "'";
    }

    public static String identifier(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    /** PostgreSQL's words, if it refused the data of a statement: a constraint, a limit or a trigger did. */
    public static Optional<String> refusal(Throwable failure) {
        return reported(failure)
                .filter(error -> error.getSqlState().matches("(22|23|54|P0|2B).*"))
                .map(PgException::getErrorMessage);
    }

    public static boolean isDuplicate(Throwable failure) {
        return reported(failure)
                .filter(error -> error.getSqlState().equals("23505"))
                .isPresent();
    }

    /** Whether the database is out of reach, or could not serve this request just now. */
    public static boolean isOutage(Throwable failure) {
        return reported(failure)
                .map(error -> error.getSqlState().matches("(08|25|28|3D|40|53|55|57|58).*"))
                .orElseGet(() -> causes(failure)
                        .anyMatch(cause -> cause instanceof IOException
                                || cause instanceof VertxException
                                || cause instanceof NoStackTraceThrowable
                                || cause instanceof TimeoutException));
    }

    private static Optional<PgException> reported(Throwable failure) {
        return causes(failure)
                .filter(PgException.class::isInstance)
                .map(PgException.class::cast)
                .findFirst();
    }

    private static Stream<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause);
    }
}
