package dev.weir.engine;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.engine.table.MemoryTable;
import dev.weir.function.Functions;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.trial.EmittedRow;
import dev.weir.runtime.trial.Trial;
import dev.weir.streamql.plan.Input;
import dev.weir.streamql.plan.WorkerPlan;
import dev.weir.testing.Run;
import dev.weir.testing.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Behaviour that the recorded cases do not reach, with rows worked out from the manual. */
class TimelinesTest {
    @ParameterizedTest(name = "{0}")
    @CsvFileSource(
            resources = {
                "/timelines/windows.tsv",
                "/timelines/joins.tsv",
                "/timelines/patterns.tsv",
                "/timelines/time.tsv",
                "/timelines/functions.tsv"
            },
            delimiter = '\t',
            quoteCharacter = '§')
    void aWorkerGivesItsRows(String behaviour, String statements, String steps, String rows) {
        assertThat(Timeline.rows(statements, steps)).as(behaviour).isEqualTo(requireNonNullElse(rows, ""));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT a.v FROM A WINDOW length(9) AS a JOIN B WINDOW length(9) AS b ON a.v > 0 and b.t == a.v + 1 and b.k == a.k",
                "SELECT a.v FROM A WINDOW length(9) AS a JOIN B WINDOW length(9) AS b ON str:lower(a.k) == str:lower(b.k) and a.v == b.v",
                "SELECT a.v FROM every a=A -> b=B[v > 0 and a.k == k and t == a.t] within 1 sec"
            })
    void everyEqualityBecomesPartOfAnIndex(String query) {
        Input input = Run.compile(Timeline.STREAMS + "INSERT INTO Out " + query)
                .plan()
                .queries()
                .get(0)
                .input();
        assertThat(
                        input instanceof Input.StreamJoin join
                                ? join.right().keys()
                                : ((Input.PatternInput) input)
                                        .nodes()
                                        .get(1)
                                        .keys()
                                        .late())
                .hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT a.v FROM A WINDOW length(999) AS a JOIN B WINDOW length(9) AS b ON tested() and a.v == b.v",
                "SELECT a.v FROM every a=A -> b=B[tested() and v == a.v] within 1 sec"
            })
    void anIndexSparesTheConditionEveryOtherEvent(String query) {
        String count = "memcache:put('n', str:concat(default(memcache:get('n'), ''), 'x')) == 'true'";
        Run run = Run.of(Timeline.STREAMS + "INSERT INTO Out " + query.replace("tested()", count)
                + "; INSERT INTO Tests SELECT memcache:get('n') AS n FROM B");
        IntStream.range(0, 50).forEach(v -> run.send("A", "k", v, 0L));
        assertThat(run.send("B", "k", 7, 0L).rows("Tests")).containsExactly("x");
    }

    @Test
    void inTheServiceMissedFiringsCollapseAndTheStartFiresOnceForEachActivation() {
        WorkerPlan plan = Run.compile(
                        "CREATE TRIGGER Tick WITH (interval=1 sec); CREATE TRIGGER Start WITH (expression='start')")
                .plan();
        List<String> fired = new ArrayList<>();
        List<byte[]> checkpoints = new ArrayList<>();
        long[][] activationAndTime = {{1, 500}, {1, 3_600_000}, {1, 3_600_500}, {2, 3_600_700}};
        for (long[] load : activationAndTime) {
            Engine engine = new Engine(
                    plan,
                    Functions.LIBRARY,
                    new Host(
                            table -> new MemoryTable(),
                            Host.listeningTo(
                                    plan.outputs(), (stream, event) -> fired.add(stream.name() + event.get(0))),
                            failure -> {},
                            (priority, line) -> {},
                            OptionalLong.of(load[0])));
            engine.state().restore(checkpoints);
            engine.advanceTo(load[1]);
            checkpoints.add(engine.state().delta());
        }
        assertThat(fired).containsExactly("Start500", "Tick1500", "Tick3600500", "Start3600700");
    }

    @Test
    void logPassesEachEventOnAndWritesALine() {
        List<String> lines = new ArrayList<>();
        List<EmittedRow> rows = new ArrayList<>();
        Worker worker = Run.compile(
                "CREATE STREAM S (k string); INSERT INTO Out FROM S#log()#log(false)#log('a')#log(k, false)#log('warn', 'b')#log('OFF', 'c', true)");
        Trial.inMemory(worker, rows::add, failure -> {}, (priority, line) -> lines.add(priority + " " + line))
                .send(worker.inputs().get(0), "{\"k\":\"x\"}");
        assertThat(lines).containsExactly("INFO [\"x\"]", "INFO ", "INFO a [\"x\"]", "INFO x", "WARN b [\"x\"]");
        assertThat(rows).hasSize(1);
    }
}
