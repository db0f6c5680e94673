package dev.weir.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.store.DatabaseUrl;
import dev.weir.store.embedded.EmbeddedPostgres;
import dev.weir.store.embedded.Machine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A temporary folder with a PostgreSQL, in which copies of this JVM run with none of the user's settings. All of it goes
 * when it is closed, or when this JVM is told to end.
 */
final class Workshop implements AutoCloseable {
    /** Training may have only the processor time that a busy service leaves. */
    static final Duration PATIENCE = Duration.ofMinutes(15);

    private static final int QUOTED_CHARACTERS = 2_000;

    private final Path folder;
    private @Nullable EmbeddedPostgres postgres;
    private @Nullable Process running;
    private boolean closed;

    private Workshop(Path folder) {
        this.folder = folder;
    }

    static Workshop open() throws IOException {
        // Under root, PostgreSQL may run as another user, who must be able to pass through.
        Workshop workshop = new Workshop(Files.setPosixFilePermissions(
                Files.createTempDirectory("weir-training"), PosixFilePermissions.fromString("rwx--x--x")));
        Runtime.getRuntime().addShutdownHook(new Thread(workshop::close));
        return workshop;
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    synchronized DatabaseUrl startDatabase() throws IOException {
        requireOpen();
        postgres = EmbeddedPostgres.start(file("data"));
        return postgres.url();
    }

    /** Starts Weir with this JVM's options and the given ones. One runs at a time. */
    synchronized Process start(List<String> options, Map<String, String> environment, String... arguments)
            throws IOException {
        requireOpen();
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        // Java 17 can put objects in a cache only with this collector. Any other can still use the classes.
        command.addAll(List.of("-XX:+UseG1GC", "-Xmx512m"));
        command.addAll(options);
        command.addAll(List.of("-jar", System.getProperty("java.class.path")));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(file("output").toFile());
        builder.environment().keySet().retainAll(Set.of("PATH", "LANG", "LC_ALL", "LC_CTYPE"));
        builder.environment().putAll(environment);
        running = builder.start();
        return running;
    }

    void run(List<String> options, String... arguments) throws IOException, InterruptedException {
        Process process = start(options, Map.of(), arguments);
        if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS) || process.exitValue() != 0) {
            throw failure("java " + options.get(0) + " failed");
        }
    }

    /** What the last process has printed. */
    String output() throws IOException {
        return new String(Files.readAllBytes(file("output")), UTF_8);
    }

    IOException failure(String problem) throws IOException {
        String output = output();
        return new IOException(problem + "\n" + output.substring(Math.max(0, output.length() - QUOTED_CHARACTERS)));
    }

    private void requireOpen() throws IOException {
        if (closed) {
            throw new IOException("the training was stopped");
        }
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        if (running != null) {
            running.destroyForcibly().onExit().join();
        }
        if (postgres != null) {
            postgres.close();
        }
        try {
            Machine.deleteTree(folder);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
