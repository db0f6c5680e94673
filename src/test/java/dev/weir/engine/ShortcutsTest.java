package dev.weir.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.runtime.trial.Trial;
import dev.weir.testing.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The work that the engine saves must not show in its rows. */
class ShortcutsTest {
    private static final String STREAMS = "CREATE STREAM A (k string, x double); CREATE STREAM B (k string, x double);";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "A WINDOW SLIDING_LENGTH(5) AS a JOIN B AS b ON a.k == b.k and b.x == a.x",
                "every a=A -> b=B[k == a.k and x == a.x]"
            })
    void anIndexDoesNotMakeNanOrNullEqualToItself(String input) {
        Run run = Run.of(STREAMS + "INSERT INTO Out SELECT a.k, b.x FROM " + input);
        for (String stream : List.of("A", "B")) {
            run.send(stream, "a", Double.NaN)
                    .send(stream, null, 1.0)
                    .send(stream, "b", 2.0)
                    .send(stream, stream, 2.0);
        }
        assertThat(run.rows()).containsExactly("b,2.0");
    }

    @Test
    void aJoinForgetsWhatLeftItsWindowThoughNoExpiredRowIsWanted() {
        List<String> rows = new ArrayList<>();
        Engine engine = start(
                "INSERT INTO Out SELECT a.x FROM A WINDOW SLIDING_LENGTH(2) AS a JOIN B AS b ON a.k == b.k", rows);
        for (double x = 1; x <= 4; x++) {
            engine.inlet("A").send(new Object[] {"k", x});
        }
        engine.inlet("B").send(new Object[] {"k", 0.0});
        assertThat(rows).containsExactly("[3.0]", "[4.0]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"JOIN", "LEFT OUTER JOIN", "FULL OUTER JOIN"})
    void aJoinThatOnlyPicksColumnsGivesTheRowsOfOneThatSelects(String join) {
        String query = "INSERT INTO Out SELECT b.x AS y, a.k, a.x FROM A WINDOW SLIDING_LENGTH(4) AS a " + join
                + " B WINDOW SLIDING_TIME(5) AS b ON a.k == b.k";
        List<String> picked = new ArrayList<>();
        List<String> selected = new ArrayList<>();
        List<Engine> engines = List.of(start(query, picked), start(query + " HAVING x is null or x >= 0", selected));
        Random random = new Random(1);
        for (int time = 0; time < 300; time++) {
            String stream = random.nextBoolean() ? "A" : "B";
            String key = "k" + random.nextInt(3);
            for (Engine engine : engines) {
                engine.advanceTo(time);
                engine.inlet(stream).send(new Object[] {key, (double) time});
            }
        }
        assertThat(picked).hasSizeGreaterThan(200).isEqualTo(selected);
    }

    @Test
    void aJoinKeepsItsLiveKeysWhileManyOthersComeAndGo() {
        List<String> rows = new ArrayList<>();
        Engine engine = start(
                "INSERT INTO Out SELECT a.k FROM A WINDOW SLIDING_LENGTH(3) AS a JOIN B AS b ON a.k == b.k", rows);
        for (int i = 0; i < 200; i++) {
            engine.inlet("A").send(new Object[] {"k" + i, 0.0});
            engine.inlet("B").send(new Object[] {"k" + (i - 2), 0.0});
            engine.inlet("B").send(new Object[] {"k" + (i - 3), 0.0});
        }
        assertThat(rows)
                .isEqualTo(IntStream.range(0, 198).mapToObj(i -> "[k" + i + "]").toList());
    }

    @Test
    void foreseeingEventsChangesNeitherRowsNorStateOfALargePartition() {
        List<String> foreseen = partitioned(true);
        assertThat(foreseen).hasSizeGreaterThan(11_000).isEqualTo(partitioned(false));
    }

    @Test
    void keysThatShareAHashKeepTheirOwnStateUntilTheyArePurged() {
        List<String> rows = new ArrayList<>();
        Engine engine = start("""
                @purge(interval='10', idle.period='20')
                PARTITION WITH (k OF A) BEGIN INSERT INTO Out SELECT k, count() AS n FROM A; END;""", rows);
        for (long time : List.of(1L, 2L, 100L)) {
            engine.advanceTo(time);
            Stream.of("AaAa", "AaBB", "BBAa").forEach(key -> engine.inlet("A").send(new Object[] {key, 0.0}));
        }
        assertThat(rows)
                .isEqualTo(Stream.of(1, 2, 1)
                        .flatMap(n -> Stream.of("AaAa", "AaBB", "BBAa").map(key -> "[" + key + ", " + n + "]"))
                        .toList());
    }

    /** Its rows and deltas. Some events are foreseen and never sent, some the other way round, and some have no key. */
    private static List<String> partitioned(boolean foresees) {
        List<String> seen = new ArrayList<>();
        Engine engine = start("""
                @purge(interval='10', idle.period='20')
                PARTITION WITH (k OF A) BEGIN
                    INSERT INTO Out SELECT k, avg(x) AS mean FROM A WINDOW SLIDING_LENGTH(2);
                END;""", seen);
        Random random = new Random(1);
        for (int epoch = 0; epoch < 40; epoch++) {
            List<Object[]> events = Stream.generate(() -> new Object[] {
                        random.nextInt(99) == 0 ? null : "k" + random.nextInt(3000), random.nextDouble()
                    })
                    .limit(300)
                    .toList();
            if (foresees) {
                events.subList(0, 280).forEach(engine.inlet("A")::foresee);
            }
            engine.advanceTo(epoch);
            events.subList(epoch % 3, 300).forEach(engine.inlet("A")::send);
            seen.add(HexFormat.of().formatHex(engine.state().delta()));
        }
        return seen;
    }

    private static Engine start(String query, List<String> seen) {
        Engine engine = Trial.inMemory(
                        Run.compile(STREAMS + query),
                        row -> seen.add(Arrays.toString(row.event().values())),
                        failure -> seen.add(failure.cause()))
                .engine();
        engine.advanceTo(0);
        return engine;
    }
}
