package dev.weir.cli;

import static java.util.Objects.requireNonNullElse;

import dev.weir.runtime.definition.Worker;
import dev.weir.store.DatabaseUrl;
import dev.weir.store.StoreException;
import dev.weir.store.embedded.EmbeddedPostgres;
import dev.weir.store.worker.Instances;
import dev.weir.streamql.check.WorkerChecker;
import io.quarkus.runtime.Quarkus;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Checks all that it can before anything slow starts, then starts the database and hands over to Quarkus. */
@Command(
        name = "serve",
        description = "Starts the service, and deploys and activates the workers and pipelines under each PATH.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class ServeCommand implements Callable<Integer> {
    private static final String DEFAULT_DATA = "weir-data";

    @Spec
    CommandSpec command;

    @CommandLine.Option(
            names = "--port",
            paramLabel = "N",
            defaultValue = "${env:PORT:-8080}",
            description = "The HTTP port; 0 takes a free one. Default: $PORT, or 8080.")
    int port;

    @CommandLine.Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Where the embedded PostgreSQL keeps its files. Default: " + DEFAULT_DATA + ".")
    @Nullable
    Path data;

    @Parameters(paramLabel = "PATH", description = "A .sql worker, a .pipeline.json pipeline, or a folder of them.")
    List<Path> paths = List.of();

    @Override
    public Integer call() {
        if (port < 0 || port > 65_535) {
            throw new CommandLine.ParameterException(command.commandLine(), "The port must be from 0 to 65535");
        }
        List<Worker> workers = workers();
        requireFreePort();
        try {
            DatabaseUrl database = database();
            Service.toMigrate = Optional.of(database).filter(DatabaseUrl::verify);
            configure(database);
        } catch (StoreException unusable) {
            throw CommandException.at("weir", unusable.getMessage());
        }
        AtomicInteger status = new AtomicInteger();
        Service.toDeploy = workers;
        Quarkus.run(Service.class, (code, failure) -> status.set(code));
        return status.get();
    }

    private List<Worker> workers() {
        Map<String, Worker> workers = new LinkedHashMap<>();
        for (Path file : UserFiles.definitions(paths)) {
            Worker worker = UserFiles.worker(file);
            if (!worker.plan().unsetVariables().isEmpty()) {
                throw new CommandException(worker.source().show(worker.plan().unsetVariables()));
            }
            if (!WorkerChecker.isWorkerName(worker.name())) {
                throw CommandException.at(
                        file,
                        "the file's name cannot be the name of a worker; add "
                                + (Worker.Kind.of(worker.source().text()) == Worker.Kind.PIPELINE
                                        ? "the field 'name'"
                                        : "@App:name('…')"));
            }
            Worker namesake = workers.put(worker.name(), worker);
            if (namesake != null) {
                throw CommandException.at(file, namesake.source().name() + " is also named '" + worker.name() + "'");
            }
            worker.warnings()
                    .forEach(warning -> command.commandLine()
                            .getErr()
                            .println(worker.source().show(warning)));
        }
        return List.copyOf(workers.values());
    }

    private void requireFreePort() {
        String host = System.getenv().getOrDefault("WEIR_HOST", "127.0.0.1");
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(host, port));
        } catch (IOException taken) {
            throw CommandException.at(
                    "weir",
                    "cannot listen on " + host + ":" + port + " (" + taken.getMessage()
                            + "); choose another port with --port");
        }
    }

    private DatabaseUrl database() {
        String url = System.getenv().getOrDefault("WEIR_DB_URL", "");
        if (!url.isBlank()) {
            if (data != null) {
                command.commandLine().getErr().println("weir: warning: --data has no effect, since WEIR_DB_URL is set");
            }
            return DatabaseUrl.parse(url).settled();
        }
        EmbeddedPostgres postgres = EmbeddedPostgres.start(requireNonNullElse(data, Path.of(DEFAULT_DATA)));
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            // The workers commit and give up their leases first.
            Quarkus.blockingExit();
            postgres.close();
        }));
        return postgres.url();
    }

    private void configure(DatabaseUrl database) {
        Map.of(
                        "quarkus.http.port", String.valueOf(port),
                        "quarkus.datasource.username", database.user(),
                        "quarkus.datasource.password", database.password(),
                        "quarkus.datasource.jdbc.url", database.jdbcUrl(),
                        "quarkus.datasource.reactive.url", database.reactiveUrl(),
                        "quarkus.datasource.reactive.postgresql.ssl-mode", database.sslMode(),
                        // As in libpq, only the two verifying modes check the certificate.
                        "quarkus.datasource.reactive.trust-all",
                                String.valueOf(!database.sslMode().startsWith("verify")),
                        "quarkus.datasource.reactive.hostname-verification-algorithm",
                                database.sslMode().equals("verify-full") ? "HTTPS" : "NONE",
                        "weir.instance", Instances.newName())
                // Quarkus would expand a dollar sign in a password.
                .forEach((name, value) -> System.setProperty(name, value.replace("$", "\\$")));
    }
}
