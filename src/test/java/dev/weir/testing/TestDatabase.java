package dev.weir.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import dev.weir.store.DatabaseUrl;
import dev.weir.store.embedded.EmbeddedPostgres;
import io.vertx.mutiny.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.sqlclient.PoolOptions;
import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicInteger;
import org.flywaydb.core.Flyway;

/** A database of its own, in a PostgreSQL that the whole test run shares. */
public record TestDatabase(DatabaseUrl url) {
    /** It has what a URL and a Quarkus property could each get wrong. */
    private static final String PASSWORD = "p@ss:w/rd+%${x}$$";

    private static final AtomicInteger COUNT = new AtomicInteger();

    private static final class Shared {
        static final EmbeddedPostgres SERVER = EmbeddedPostgres.start(Scratch.folder());

        static {
            Scratch.atExit(SERVER::close);
        }
    }

    /** Its owner is no superuser. */
    public static TestDatabase create() {
        return create(Shared.SERVER);
    }

    public static TestDatabase create(EmbeddedPostgres postgres) {
        String name = "test" + COUNT.incrementAndGet();
        TestDatabase server = new TestDatabase(postgres.url());
        server.sql("CREATE USER " + name + " PASSWORD '" + PASSWORD + "'");
        server.sql("CREATE DATABASE " + name + " OWNER " + name);
        return new TestDatabase(new DatabaseUrl(postgres.url().address(), name, name, PASSWORD, "prefer"));
    }

    /** Brings it to the present format, for tests of the store with no service. */
    public Pool migrated(Vertx vertx) {
        Flyway.configure()
                .dataSource(url.jdbcUrl(), url.user(), url.password())
                .schemas("weir")
                .load()
                .migrate();
        PgConnectOptions options = new PgConnectOptions()
                .setPort(port())
                .setHost("127.0.0.1")
                .setDatabase(url.database())
                .setUser(url.user())
                .setPassword(url.password());
        return Pool.pool(vertx, options, new PoolOptions());
    }

    public int port() {
        return Integer.parseInt(url.address().replaceFirst(".*:", ""));
    }

    /** As WEIR_DB_URL, reached through the given port. */
    public String setting(int port) {
        return "postgresql://" + url.user() + ":" + URLEncoder.encode(url.password(), UTF_8) + "@127.0.0.1:" + port
                + "/" + url.database();
    }

    /** A transaction that has run the statement, and keeps its locks until it is closed. */
    public Connection holding(String statement) throws SQLException {
        Connection connection = DriverManager.getConnection(url.jdbcUrl(), url.user(), url.password());
        connection.setAutoCommit(false);
        connection.createStatement().execute(statement);
        return connection;
    }

    /** Waits until some statement waits for a lock. */
    public void awaitBlocked() {
        await().until(() ->
                !sql("SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'")
                        .isEmpty());
    }

    /** Runs a statement, and gives each row as its columns between commas. */
    public List<String> sql(String text) {
        try (Connection connection = DriverManager.getConnection(url.jdbcUrl(), url.user(), url.password());
                Statement statement = connection.createStatement()) {
            List<String> rows = new ArrayList<>();
            for (ResultSet result = statement.execute(text) ? statement.getResultSet() : null;
                    result != null && result.next(); ) {
                StringJoiner row = new StringJoiner(",");
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    row.add(result.getString(column));
                }
                rows.add(row.toString());
            }
            return rows;
        } catch (SQLException failure) {
            throw new IllegalStateException(failure);
        }
    }
}
