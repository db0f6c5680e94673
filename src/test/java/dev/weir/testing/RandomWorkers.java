package dev.weir.testing;

import static java.util.stream.Collectors.joining;

import dev.weir.runtime.trial.TestLine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.Stream;

/** Makes workers at random over the streams of {@link Timeline}, from every part of the language that keeps state. */
public final class RandomWorkers {
    private static final String[] WINDOWS = {
        "length(3)",
        "time(35)",
        "lengthBatch(3)",
        "lengthBatch(2, true)",
        "timeBatch(35)",
        "timeBatch(20, 0, true)",
        "timeLength(60, 2)",
        "externalTime(t, 4)",
        "externalTimeBatch(t, 3)",
        "externalTimeBatch(t, 4, 0, 25, true)",
        "sort(3, v, 'desc', k)",
        "session(20, k)",
        "session(20, k, 10)",
        "delay(25)",
        "batch()",
        "cron('* * * * * ?')",
        "expression('sum(v) < 15')",
        "expressionBatch('last.v >= first.v')",
        "unique:ever(k)",
        "unique:first(v)",
        "unique:length(v, 2)",
        "unique:time(k, 30)",
        "unique:lengthBatch(v, 3)",
        "unique:firstLengthBatch(v, 2)",
        "unique:timeBatch(k, 30)",
        "unique:firstTimeBatch(k, 30)",
        "unique:timeLengthBatch(v, 40, 3)",
        "unique:externalTimeBatch(k, t, 3)"
    };

    private final Random random;
    private int outputs;

    public RandomWorkers(Random random) {
        this.random = random;
    }

    public String worker() {
        return any("", "", "", "@App:playback(timestamp='t', idle.time='10', increment='3') ") + Timeline.STREAMS + """
                CREATE TABLE T WITH (OnError.action='stream') (k string, v int, t long);
                CREATE TABLE U WITH (PrimaryKey='v') (k string, v int, t long);
                CREATE TRIGGER Tick WITH (interval=70);
                CREATE AGGREGATION G SELECT k, sum(v) AS total FROM A GROUP BY k AGGREGATE EVERY sec, min;
                """
                + "CREATE WINDOW W (k string, v int, t long) " + any(WINDOWS) + "; INSERT INTO W FROM C;"
                + "INSERT " + kinds() + " INTO M FROM B"
                + any("", "#unique:deduplicate(k, 20)", "#reorder:kslack(t, 30)") + window() + ";"
                + Stream.generate(this::statement).limit(4).collect(joining("\n"));
    }

    private String statement() {
        return switch (random.nextInt(6)) {
            case 0 ->
                any("", "@purge(interval='10', idle.period='30') ") + "PARTITION WITH ("
                        + any("k OF A, k OF B", "v < 5 AS 'lo' OR v > 2 AS 'hi' OF A") + ") BEGIN "
                        + "INSERT INTO #I FROM A" + window() + ";" + single("#I") + query() + " END;";
            case 1 ->
                any(
                                "UPDATE OR INSERT INTO T SET T.v = T.v + v ON T.k == k",
                                "DELETE T ON T.v > v",
                                "INSERT INTO U",
                                "INSERT INTO T")
                        + " FROM " + any("A", "M") + ";" + output() + " SELECT s.v FROM C JOIN " + any("T", "U")
                        + " AS s ON s.k == C.k;";
            case 2 -> output() + " SELECT total FROM Tick JOIN G WITHIN 0, 99999999999999 PER 'sec';";
            default -> query();
        };
    }

    private String query() {
        return switch (random.nextInt(3)) {
            case 0 -> single(any("A", "M"));
            case 1 ->
                output() + selection("a.") + " FROM " + any("W", "A" + window()) + " AS a "
                        + any("", "LEFT OUTER", "FULL OUTER") + " JOIN " + any("B", "A" + window(), "M" + window())
                        + " AS b " + any("", "ON a.k == b.k", "ON a.k == b.k and a.v > b.v") + rate() + ";";
            default -> pattern();
        };
    }

    private String single(String stream) {
        return output() + selection("") + " FROM " + any(stream, stream + "[v > 2]" + window(), stream + window(), "W")
                + rate() + ";";
    }

    private String pattern() {
        String arrow = any(" -> ", " -> ", ", ");
        String middle = any(
                "b=B[k == a.k]",
                "b=B<1:3>",
                "b=A[v > a.v]*",
                "b=B and x=C",
                "b=B or x=A",
                "not C[k == a.k] for 20 millisec and b=B",
                "not C and b=B",
                "every b=B");
        String start =
                any("every a=A" + arrow + middle, "every (a=A" + arrow + middle + ")", "every a=A<2>" + arrow + middle);
        return output() + " SELECT a[0].t AS one, b[last].t AS two FROM " + start + arrow
                + any("C", "not A for 15 millisec") + any("", " within 60 millisec") + rate() + ";";
    }

    private String selection(String prefix) {
        String aggregates =
                "count() AS n, sum(#v * 0.1) AS s, max(#v) AS m, distinctCount(#t) AS d, str:groupConcat(#k) AS c";
        return any(
                        " SELECT #k, #v",
                        " SELECT " + aggregates,
                        " SELECT #k, " + aggregates + " GROUP BY #k",
                        " SELECT #v ORDER BY v DESC LIMIT 2")
                .replace("#", prefix);
    }

    private String rate() {
        return any(
                "",
                "",
                "",
                " OUTPUT " + any("ALL", "FIRST", "LAST") + " EVERY " + any("3 EVENTS", "30 millisec"),
                " OUTPUT SNAPSHOT EVERY 50 millisec");
    }

    private String output() {
        return "INSERT " + kinds() + " INTO Out" + ++outputs;
    }

    private String kinds() {
        return any("", "", "ALL EVENTS", "EXPIRED EVENTS");
    }

    private String window() {
        return " WINDOW " + any(WINDOWS);
    }

    private String any(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    public List<TestLine> input(int events) {
        List<TestLine> lines = new ArrayList<>();
        long now = Run.START;
        for (int n = 1; n <= events; n++) {
            now += random.nextInt(4) == 0 ? 0 : random.nextInt(30);
            Map<String, Object> event =
                    Map.of("k", any("a", "b", "c"), "v", random.nextInt(9), "t", 2 * n + random.nextInt(5));
            lines.add(new TestLine(n, OptionalLong.of(now), TestLine.Action.SEND, any("A", "A", "B", "C"), event));
        }
        lines.add(new TestLine(events + 1, OptionalLong.of(now + 1100), TestLine.Action.WAIT, "", Map.of()));
        return lines;
    }
}
