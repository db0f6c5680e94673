package dev.weir.bench.engine;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Takes one figure in this JVM. Every engine gets the same seeded events, one for each virtual millisecond. */
public final class Measurement {
    static final int ROUNDS = 5;

    /** What it prints when it waits for its turn, which a line of input gives it. */
    static final String WAITING = "waiting for a turn";

    private static final int EVENTS_BETWEEN_LOOKS_AT_THE_CLOCK = 1_000;
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private record Round(double rate, double cpuNanos, double allocated) {}

    private final Contender contender;
    private final Rows rows = new Rows();
    private final boolean alternates;
    private final String[] keys;
    private final SplittableRandom random = new SplittableRandom(6);
    private long sent;

    private Measurement(Contender.Factory factory, Workload workload, int scale) throws Exception {
        this.contender = factory.start(workload, scale, rows);
        this.alternates = workload.readsB();
        this.keys = IntStream.range(0, workload.keys(scale))
                .mapToObj(i -> "k" + (1_000_000 + i))
                .toArray(String[]::new);
    }

    /** The arguments are the workload, the scale, the warm-up, the length of a round, and the file for the figure. */
    public static void run(Contender.Factory factory, String[] arguments) throws Exception {
        Workload workload = Workload.valueOf(arguments[0]);
        int scale = Integer.parseInt(arguments[1]);
        Measurement measurement = new Measurement(factory, workload, scale);
        measurement.warmUp(Duration.parse(arguments[2]), Math.max(Rows.CHECKED_EVENTS, workload.eventsToFill(scale)));
        measurement.measure(Duration.parse(arguments[3])).write(Path.of(arguments[4]));
        System.out.println("checksum " + measurement.rows.checksum());
    }

    /**
     * In short rounds, so that the code that is timed later has been compiled as a whole. Its length is in
     * processor time, so that a busy machine does not cut it short.
     */
    private void warmUp(Duration length, int leastEvents) throws Exception {
        long end = THREADS.getCurrentThreadCpuTime() + length.toNanos();
        while (sent < leastEvents || THREADS.getCurrentThreadCpuTime() < end) {
            round(Duration.ofMillis(10));
        }
        contender.takeDeltaBytes();
    }

    private Figure measure(Duration length) throws Exception {
        List<Round> rounds = new ArrayList<>();
        for (int i = 0; i < ROUNDS; i++) {
            System.out.println(WAITING);
            System.in.read();
            rounds.add(round(length));
        }
        return new Figure(
                median(rounds, Round::rate),
                median(rounds, Round::cpuNanos),
                median(rounds, Round::allocated),
                contender.takeDeltaBytes(),
                rows.kept());
    }

    private Round round(Duration length) throws Exception {
        long first = sent;
        long allocated = THREADS.getCurrentThreadAllocatedBytes();
        long cpu = THREADS.getCurrentThreadCpuTime();
        long start = System.nanoTime();
        long elapsed;
        do {
            for (int i = 0; i < EVENTS_BETWEEN_LOOKS_AT_THE_CLOCK; i++) {
                send();
            }
            elapsed = System.nanoTime() - start;
        } while (elapsed < length.toNanos());
        double events = (double) (sent - first);
        return new Round(
                events * 1e9 / (double) elapsed,
                (double) (THREADS.getCurrentThreadCpuTime() - cpu) / events,
                (double) (THREADS.getCurrentThreadAllocatedBytes() - allocated) / events);
    }

    private void send() throws Exception {
        long bits = random.nextLong();
        String key = keys[(int) (((bits >>> 32) * keys.length) >>> 32)];
        rows.at(Contender.START + sent);
        contender.send(
                Contender.START + sent,
                alternates && (sent & 1) == 1,
                key,
                100 * random.nextDouble(),
                1 + (int) (((bits & 0xFFFF) * 100) >>> 16));
        sent++;
    }

    private static double median(List<Round> rounds, ToDoubleFunction<Round> measure) {
        return rounds.stream().mapToDouble(measure).sorted().toArray()[rounds.size() / 2];
    }
}
