package dev.weir.testing;

import static java.util.stream.Collectors.joining;

import java.util.stream.Stream;

/** A short way to write a run: "5:A:a,1 9" sends ('a', 1) to stream A at 5 ms, and then moves the clock to 9. */
public final class Timeline {
    /** The attribute t is v as a long. */
    public static final String STREAMS =
            "CREATE STREAM A (k string, v int, t long); CREATE STREAM B (k string, v int, t long); CREATE STREAM C (k string, v int, t long);";

    private Timeline() {}

    public static Run run(String statements, String steps) {
        Run run = Run.of(STREAMS + statements);
        for (String step : steps.split(" +", -1)) {
            String[] parts = step.split("[:,]", -1);
            run.at(Long.parseLong(parts[0]));
            if (parts.length > 1) {
                Integer value = parts[3].isEmpty() ? null : Integer.valueOf(parts[3]);
                run.send(
                        parts[1],
                        parts[2].isEmpty() ? null : parts[2],
                        value,
                        value == null ? null : (Object) value.longValue());
            }
        }
        return run;
    }

    /** The rows of the stream Out, as in "5:a,1 9:b,2", with "!" and the cause of each failure after them. */
    public static String rows(String statements, String steps) {
        Run run = run(statements, steps);
        return Stream.concat(
                        run.timedRows("Out").stream().map(row -> row.replaceFirst(" ", "")),
                        run.failures().stream().map(cause -> "!" + cause))
                .collect(joining(" "));
    }
}
