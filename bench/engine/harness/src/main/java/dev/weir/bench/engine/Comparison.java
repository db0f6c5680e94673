package dev.weir.bench.engine;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The command {@code bench/run engine}. It ends with status 1 if rows differ or an engine fails, whatever the speed. */
public final class Comparison {
    private static final String USAGE = """
            usage: bench/run engine [--quick] [WORKLOAD...] [ENGINE...]
                   bench/run engine [--quick] --growth [WORKLOAD...]
              workloads: filter sliding tumbling join pattern partition
              engines:   weir siddhi esper plain
              --growth   Weir alone, with its usual state and with ten times as much""";

    private static final int GROWN = 10;

    private final Jvms jvms;
    private final List<Workload> workloads;

    private Comparison(Jvms jvms, List<Workload> workloads) {
        this.jvms = jvms;
        this.workloads = workloads.isEmpty() ? List.of(Workload.values()) : workloads;
    }

    public static void main(String[] arguments) throws InterruptedException {
        List<String> words = new ArrayList<>(List.of(arguments));
        boolean quick = words.removeIf("--quick"::equals);
        boolean growth = words.removeIf("--growth"::equals);
        List<Workload> workloads = take(words, Workload.values(), Workload::label);
        List<Entrant> entrants = growth ? List.of() : take(words, Entrant.values(), Entrant::label);
        if (!words.isEmpty()) {
            System.err.println("error: unexpected " + String.join(" ", words) + "\n" + USAGE);
            System.exit(2);
        }
        Comparison comparison = new Comparison(new Jvms(quick, growth ? "2g" : "512m"), workloads);
        try {
            if (growth) {
                comparison.growth();
            } else if (entrants.isEmpty()) {
                comparison.sideBySide();
            } else {
                comparison.costs(entrants);
            }
        } catch (IOException failure) {
            System.err.println("error: " + failure.getMessage());
            System.exit(1);
        }
    }

    private static <T> List<T> take(List<String> words, T[] choices, Function<T, String> label) {
        List<T> chosen = new ArrayList<>();
        for (T choice : choices) {
            if (words.removeIf(label.apply(choice)::equals)) {
                chosen.add(choice);
            }
        }
        return chosen;
    }

    private void sideBySide() throws IOException, InterruptedException {
        System.out.println("Millions of events a second: " + jvms.method());
        System.out.println("workload       weir   siddhi    esper    plain  weir/peer  weir/plain  rows alike");
        List<Double> ratios = new ArrayList<>();
        for (Workload workload : workloads) {
            Map<Entrant, Figure> figures = measure(workload, List.of(Entrant.values()));
            double weir = figures.get(Entrant.WEIR).rate() / 1e6;
            double siddhi = figures.get(Entrant.SIDDHI).rate() / 1e6;
            double esper = figures.get(Entrant.ESPER).rate() / 1e6;
            double plain = figures.get(Entrant.PLAIN).rate() / 1e6;
            double ratio = weir / Math.max(siddhi, esper);
            ratios.add(ratio);
            System.out.printf(
                    Locale.ROOT,
                    "%-10s %8.3f %8.3f %8.3f %8.3f %10.2f %11.2f %11d%n",
                    workload.label(),
                    weir,
                    siddhi,
                    esper,
                    plain,
                    ratio,
                    weir / plain,
                    figures.get(Entrant.WEIR).rows().size());
        }
        System.out.printf(Locale.ROOT, "%-46s %10.2f%n", "geometric mean", Score.geometricMean(ratios));
        System.out.println(Score.line(Score.ofSpeed(ratios)));
    }

    /** Single figures, with the costs that a busy machine disturbs less than it does the rate. */
    private void costs(List<Entrant> entrants) throws IOException, InterruptedException {
        System.out.println("Costs for one event: " + jvms.method());
        System.out.println("workload   engine  M events/s  thread ns  bytes allocated");
        for (Workload workload : workloads) {
            measure(workload, entrants)
                    .forEach((entrant, figure) -> System.out.printf(
                            Locale.ROOT,
                            "%-10s %-7s %10.3f %10.1f %16.0f%n",
                            workload.label(),
                            entrant.label(),
                            figure.rate() / 1e6,
                            figure.cpuNanos(),
                            figure.allocated()));
        }
    }

    private void growth() throws IOException, InterruptedException {
        System.out.println("Weir with 1 and " + GROWN + " times the state: " + jvms.method());
        System.out.println("workload   ns an event       10x  ratio  bytes a delta       10x  ratio");
        List<Double> ratios = new ArrayList<>();
        for (Workload workload : workloads) {
            List<Figure> figures =
                    jvms.measure(workload, List.of(new Jvms.Run(Entrant.WEIR, 1), new Jvms.Run(Entrant.WEIR, GROWN)));
            Figure small = figures.get(0);
            Figure large = figures.get(1);
            double time = small.rate() / large.rate();
            double bytes = large.deltaBytes() == small.deltaBytes() ? 1 : large.deltaBytes() / small.deltaBytes();
            ratios.addAll(List.of(time, bytes));
            System.out.printf(
                    Locale.ROOT,
                    "%-10s %11.1f %9.1f %6.2f %14.0f %9.0f %6.2f%n",
                    workload.label(),
                    1e9 / small.rate(),
                    1e9 / large.rate(),
                    time,
                    small.deltaBytes(),
                    large.deltaBytes(),
                    bytes);
        }
        System.out.println(Score.line(Score.ofGrowth(ratios)));
    }

    /** Throws unless each engine's rows are those of the first. */
    private Map<Entrant, Figure> measure(Workload workload, List<Entrant> entrants)
            throws IOException, InterruptedException {
        Map<Entrant, Figure> figures = new EnumMap<>(Entrant.class);
        Entrant first = entrants.get(0);
        List<Figure> measured = jvms.measure(
                workload,
                entrants.stream().map(entrant -> new Jvms.Run(entrant, 1)).toList());
        for (Entrant entrant : entrants) {
            Figure figure = measured.get(entrants.indexOf(entrant));
            figures.put(entrant, figure);
            Optional<String> difference =
                    Agreement.firstDifference(figures.get(first).rows(), figure.rows());
            if (difference.isPresent()) {
                throw new IOException("on " + workload.label() + ", " + entrant.label() + " disagrees with "
                        + first.label() + ": " + difference.get());
            }
        }
        return figures;
    }
}
