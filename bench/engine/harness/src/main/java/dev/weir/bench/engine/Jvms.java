package dev.weir.bench.engine;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Takes each figure in a new JVM. Those that are compared take their rounds in turn, so that the machine's slow spells
 * fall on all alike. It must run in the root of the repository, after the build. */
final class Jvms {
    private static final Path MODULES = Path.of("bench", "engine");
    private static final Path RESULTS = MODULES.resolve("target");
    /** An engine at a scale. */
    record Run(Entrant entrant, int scale) {}

    private final Duration warmUp;
    private final Duration round;
    private final String heap;

    /** Every JVM gets the same heap, touched in advance so that no round pays for fresh pages. */
    Jvms(boolean quick, String heap) {
        this.heap = heap;
        this.warmUp = Duration.ofMillis(quick ? 2_000 : 5_000);
        this.round = Duration.ofMillis(quick ? 300 : 1_000);
    }

    String method() {
        return "median of five rounds of " + round.toMillis() + " ms after " + warmUp.toSeconds()
                + " s of warm-up; Java " + Runtime.version().feature() + ", "
                + Runtime.getRuntime().availableProcessors() + " processors";
    }

    /** The figures, in the order of the runs. */
    List<Figure> measure(Workload workload, List<Run> runs) throws IOException, InterruptedException {
        List<Jvm> jvms = new ArrayList<>();
        try {
            for (Run run : runs) {
                Jvm jvm = start(workload, run);
                jvms.add(jvm);
                jvm.awaitPause();
            }
            for (int turn = 0; turn < Measurement.ROUNDS; turn++) {
                for (Jvm jvm : jvms) {
                    jvm.runRound();
                }
            }
            List<Figure> figures = new ArrayList<>();
            for (Jvm jvm : jvms) {
                figures.add(jvm.figure());
            }
            return figures;
        } finally {
            jvms.forEach(Jvm::end);
        }
    }

    private Jvm start(Workload workload, Run run) throws IOException {
        Entrant entrant = run.entrant();
        Path result = Files.createDirectories(RESULTS)
                .resolve(entrant.label() + "-" + workload.label() + "-" + run.scale() + ".txt");
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-Xms" + heap, "-Xmx" + heap, "-XX:+AlwaysPreTouch", "-cp", classPath(entrant)));
        command.addAll(List.of(entrant.mainClass, workload.name(), Integer.toString(run.scale())));
        command.addAll(List.of(warmUp.toString(), round.toString(), result.toString()));
        return new Jvm(command, result);
    }

    private static String classPath(Entrant entrant) throws IOException {
        List<Path> builds = entrant == Entrant.WEIR
                ? List.of(Path.of("."), MODULES.resolve(entrant.module))
                : List.of(MODULES.resolve(entrant.module));
        List<String> parts = new ArrayList<>();
        for (Path build : builds) {
            parts.add(build.resolve("target/classes").toString());
            parts.addAll(Files.readAllLines(build.resolve("target/classpath.txt")));
        }
        return String.join(File.pathSeparator, parts);
    }
}
