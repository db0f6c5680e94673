package dev.weir.store.embedded;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.store.DatabaseUrl;
import dev.weir.store.StoreException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/**
 * A durable PostgreSQL in the data folder. It listens on loopback alone, takes only a password that
 * other users cannot read, and is started again if it dies.
 */
public final class EmbeddedPostgres implements AutoCloseable {
    private static final String VERSION = "18.7";
    private static final String USER = "weir";
    private static final int SECRET_BYTES = 24;

    /** The workers of a server that was killed take a moment to notice, and no other can start until then. */
    private static final Duration START_PATIENCE = Duration.ofSeconds(30);

    private final FileChannel lock;
    private final Path home;
    private final Path cluster;
    private final Programs programs;
    private final int port;
    private final String password;
    private final ScheduledExecutorService watchdog = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "weir-postgres");
        thread.setDaemon(true);
        return thread;
    });

    private EmbeddedPostgres(FileChannel lock, Path data) throws IOException {
        this.lock = lock;
        this.home = data.resolve("postgres");
        this.cluster = home.resolve("data");
        Files.createDirectories(
                home, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        Binaries.unpack(home.resolve(VERSION));
        this.password = password(home.resolve("password"));
        this.programs = new Programs(home, home.resolve(VERSION));
        this.port = Machine.freePort();
    }

    /** Throws {@link StoreException} if it cannot, as when another Weir has the folder. */
    public static EmbeddedPostgres start(Path folder) {
        try {
            Path data = Files.createDirectories(folder).toRealPath();
            EmbeddedPostgres postgres = new EmbeddedPostgres(lock(data), data);
            postgres.initialize();
            // A server that outlived a killed Weir has its own port, and may have transactions open.
            postgres.stop();
            postgres.launch();
            var unused = postgres.watchdog.scheduleWithFixedDelay(postgres::revive, 500, 500, TimeUnit.MILLISECONDS);
            return postgres;
        } catch (IOException failure) {
            throw new StoreException("cannot use the data folder " + folder + ": " + failure);
        }
    }

    public DatabaseUrl url() {
        return new DatabaseUrl("127.0.0.1:" + port, "postgres", USER, password, "disable");
    }

    private static FileChannel lock(Path data) throws IOException {
        FileChannel channel =
                FileChannel.open(data.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() == null) {
            channel.close();
            throw new StoreException("another Weir is using the data folder " + data
                    + "; stop it, or give this one its own with --data");
        }
        return channel;
    }

    private static String password(Path file) throws IOException {
        if (!Files.exists(file) || Files.size(file) == 0) {
            byte[] secret = new byte[SECRET_BYTES];
            new SecureRandom().nextBytes(secret);
            Files.writeString(
                    file, HexFormat.of().formatHex(secret), StandardOpenOption.CREATE, StandardOpenOption.SYNC);
            Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        }
        return Files.readString(file).strip();
    }

    private void initialize() throws IOException {
        if (Files.isDirectory(cluster)) {
            return;
        }
        Path partial = home.resolve("data.partial");
        Machine.deleteTree(partial);
        Programs.Outcome outcome = programs.run(
                "initdb",
                "-D",
                partial.toString(),
                "-U",
                USER,
                "--pwfile=password",
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C");
        if (!outcome.succeeded()) {
            throw new StoreException("cannot set up PostgreSQL: " + outcome.output());
        }
        Files.move(partial, cluster, StandardCopyOption.ATOMIC_MOVE);
    }

    private synchronized void launch() throws IOException {
        String settings = "-p " + port
                + " -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c fsync=on -c synchronous_commit=on"
                + " -c autovacuum_naptime=10s -c log_checkpoints=off";
        Path log = home.resolve("log");
        Instant deadline = Instant.now().plus(START_PATIENCE);
        do {
            // PostgreSQL would take a process that has this file's number by chance, or is not yet reaped, for itself.
            if (server().isEmpty()) {
                Files.deleteIfExists(cluster.resolve("postmaster.pid"));
            }
            if (programs.run(
                            "pg_ctl", "start", "-w", "-t", "600", "-D", cluster.toString(), "-l", "log", "-o", settings)
                    .succeeded()) {
                return;
            }
        } while (Instant.now().isBefore(deadline));
        throw new StoreException("PostgreSQL did not start; see " + log);
    }

    /** The process in the pid file, if it is a program from this folder. */
    private Optional<ProcessHandle> server() throws IOException {
        try (Stream<String> lines = Files.lines(cluster.resolve("postmaster.pid"), ISO_8859_1)) {
            return lines.findFirst()
                    .filter(line -> line.matches("\\d{1,10}"))
                    .flatMap(line -> ProcessHandle.of(Long.parseLong(line)))
                    .filter(this::isOurs);
        } catch (NoSuchFileException stopped) {
            return Optional.empty();
        }
    }

    private boolean isOurs(ProcessHandle process) {
        try {
            // Linux lets anyone read this, even where it hides which program another user's process runs.
            Path commandLine = Path.of("/proc", Long.toString(process.pid()), "cmdline");
            String command = Files.exists(commandLine)
                    ? new String(Files.readAllBytes(commandLine), UTF_8)
                    : process.info().command().orElse("");
            return command.startsWith(home.toString());
        } catch (IOException gone) {
            return false;
        }
    }

    private synchronized void revive() {
        try {
            if (!watchdog.isShutdown() && server().isEmpty()) {
                Logger.getLogger(EmbeddedPostgres.class).warn("PostgreSQL has stopped; starting it again");
                launch();
            }
        } catch (IOException | StoreException failure) {
            Logger.getLogger(EmbeddedPostgres.class).error(failure.getMessage());
        }
    }

    private synchronized void stop() throws IOException {
        if (server().isPresent()) {
            programs.run("pg_ctl", "stop", "-w", "-m", "fast", "-D", cluster.toString());
        }
    }

    @Override
    public void close() {
        watchdog.shutdown();
        try (lock) {
            stop();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
