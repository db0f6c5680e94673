package dev.weir.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Folders that last as long as the test run. */
public final class Scratch {
    private static final List<Runnable> BEFORE_REMOVAL = new CopyOnWriteArrayList<>();
    private static final Path ROOT = root();

    private Scratch() {}

    private static Path root() {
        try {
            // Open to all, since some tests run Weir as another user.
            Path root = Files.setPosixFilePermissions(
                    Files.createTempDirectory("weir-test"), PosixFilePermissions.fromString("rwxr-xr-x"));
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                BEFORE_REMOVAL.forEach(Runnable::run);
                shell(root.getParent(), "rm -rf " + root.getFileName());
            }));
            return root;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public static Path folder() {
        try {
            return Files.setPosixFilePermissions(
                    Files.createTempDirectory(ROOT, "f"), PosixFilePermissions.fromString("rwxrwxrwx"));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The last registered runs first. */
    public static void atExit(Runnable action) {
        BEFORE_REMOVAL.add(0, action);
    }

    /** Runs a command that must succeed, and gives its output. */
    public static String shell(Path folder, String command) {
        try {
            Process process = new ProcessBuilder("sh", "-c", command)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                throw new AssertionError(command + " failed: " + output);
            }
            return output;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
