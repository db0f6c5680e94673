package dev.weir.bench.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A running {@link Measurement}, which takes each round when it is told to. */
final class Jvm {
    private static final int MOST_MINUTES = 5;

    private final Process process;
    private final BufferedReader output;
    private final Path result;
    private final StringBuilder printed = new StringBuilder();

    Jvm(List<String> command, Path result) throws IOException {
        this.process = new ProcessBuilder(command).redirectErrorStream(true).start();
        this.output = process.inputReader(UTF_8);
        this.result = result;
        CompletableFuture.delayedExecutor(MOST_MINUTES, TimeUnit.MINUTES).execute(process::destroyForcibly);
    }

    void runRound() throws IOException, InterruptedException {
        process.getOutputStream().write('\n');
        process.getOutputStream().flush();
        awaitPause();
    }

    /** Returns when it waits for its turn, or has ended well. */
    void awaitPause() throws IOException, InterruptedException {
        for (String line = output.readLine(); !Measurement.WAITING.equals(line); line = output.readLine()) {
            if (line == null && process.waitFor() != 0) {
                throw new IOException(
                        result.getFileName() + " was not made, since its JVM failed or did not end:\n" + printed);
            }
            if (line == null) {
                return;
            }
            printed.append(line).append('\n');
        }
    }

    Figure figure() throws IOException {
        return Figure.read(result);
    }

    void end() {
        process.destroyForcibly();
    }
}
