package dev.weir.bench.service;

import dev.weir.store.DatabaseUrl;
import dev.weir.store.embedded.EmbeddedPostgres;
import dev.weir.store.embedded.Machine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What the parts share: a PostgreSQL with the settings that Weir gives its own, a sink's receiver, and the report. */
final class Bench implements AutoCloseable {
    final Report report = new Report();
    final Relay relay = new Relay();
    final boolean quick;
    final Path folder;
    private final EmbeddedPostgres postgres;
    private DatabaseUrl database;
    private int databases;

    Bench(boolean quick) throws IOException {
        this.quick = quick;
        this.folder = Files.setPosixFilePermissions(
                Files.createTempDirectory("weir-bench"), PosixFilePermissions.fromString("rwxr-xr-x"));
        this.postgres = EmbeddedPostgres.start(folder);
        this.database = postgres.url();
    }

    /** What follows uses a new, empty database. The last one goes, or its vacuum would count against what follows. */
    DatabaseUrl freshDatabase() throws SQLException {
        database = postgres.url();
        sql("DROP DATABASE IF EXISTS bench" + databases + " WITH (FORCE)");
        String name = "bench" + ++databases;
        sql("CREATE DATABASE " + name);
        database = new DatabaseUrl(database.address(), name, database.user(), database.password(), database.sslMode());
        return database;
    }

    /** Weir as users start it. */
    Server weir(String javaOptions) throws IOException {
        return weir(List.of("./weir"), javaOptions);
    }

    Server weir(List<String> program, String javaOptions) throws IOException {
        return new Server(
                folder,
                Stream.concat(program.stream(), Stream.of("serve")).toList(),
                "PORT",
                Map.of(
                        "WEIR_DB_URL",
                        "postgresql://" + database.user() + ":" + database.password() + "@" + database.address() + "/"
                                + database.database(),
                        "WEIR_API_KEY",
                        Server.KEY,
                        "WEIR_VAR_receiver",
                        relay.url(),
                        "JAVA_OPTS",
                        System.getenv().getOrDefault("JAVA_OPTS", "") + " " + javaOptions));
    }

    static List<String> plainJava(String jar, String... options) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return Stream.of(List.of(java), List.of(options), List.of("-jar", jar))
                .flatMap(List::stream)
                .toList();
    }

    /** Gives the first value of the result as a number, or 0 if there is no result. */
    long sql(String text) throws SQLException {
        try (Connection connection =
                        DriverManager.getConnection(database.jdbcUrl(), database.user(), database.password());
                Statement statement = connection.createStatement()) {
            ResultSet result = statement.execute(text) ? statement.getResultSet() : null;
            return result != null && result.next() ? result.getLong(1) : 0;
        }
    }

    /** The processor time of the PostgreSQL processes that are alive. */
    Duration postgresTime() throws IOException {
        ProcessHandle server = ProcessHandle.of(
                        Long.parseLong(Files.readAllLines(folder.resolve("postgres/data/postmaster.pid"))
                                .get(0)))
                .orElseThrow();
        return Stream.concat(Stream.of(server), server.descendants())
                .flatMap(process -> process.info().totalCpuDuration().stream())
                .reduce(Duration.ZERO, Duration::plus);
    }

    static void require(boolean holds, String complaint) {
        if (!holds) {
            throw new IllegalStateException(complaint);
        }
    }

    @Override
    public void close() throws IOException {
        relay.close();
        postgres.close();
        Machine.deleteTree(folder);
    }
}
