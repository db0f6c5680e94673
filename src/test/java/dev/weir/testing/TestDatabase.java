package dev.weir.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.store.DatabaseUrl;
import dev.weir.store.embedded.EmbeddedPostgres;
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

/** A database of its own, in a PostgreSQL that the whole test run shares. */
public record TestDatabase(DatabaseUrl url) {
    /** It has what a URL and a Quarkus property could each get wrong. */
    private static final String PASSWORD = "p@ss:w/rd+%${x}$$";

    private static final EmbeddedPostgres SERVER = EmbeddedPostgres.start(Scratch.folder());
    private static final AtomicInteger COUNT = new AtomicInteger();

    static {
        Scratch.atExit(SERVER::close);
    }

    /** Its owner is no superuser. */
    public static TestDatabase create() {
        String name = "test" + COUNT.incrementAndGet();
        TestDatabase server = new TestDatabase(SERVER.url());
        server.sql("CREATE USER " + name + " PASSWORD '" + PASSWORD + "'");
        server.sql("CREATE DATABASE " + name + " OWNER " + name);
        return new TestDatabase(new DatabaseUrl(SERVER.url().address(), name, name, PASSWORD, "prefer"));
    }

    public int port() {
        return Integer.parseInt(url.address().replaceFirst(".*:", ""));
    }

    /** As WEIR_DB_URL, reached through the given port. */
    public String setting(int port) {
        return "postgresql://" + url.user() + ":" + URLEncoder.encode(url.password(), UTF_8) + "@127.0.0.1:" + port
                + "/" + url.database();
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
