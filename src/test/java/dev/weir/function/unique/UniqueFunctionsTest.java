package dev.weir.function.unique;

import static dev.weir.function.Refusals.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.function.LibraryRun;
import dev.weir.testing.Run;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UniqueFunctionsTest {
    private static final String STREAM = "CREATE STREAM S (key string, n int); ";

    @Test
    void countsTheIntervalFromTheEventThatWasPassedOn() {
        Run run = Run.of(STREAM + "INSERT INTO Out SELECT * FROM S#unique:deduplicate(key, 1 min)");
        run.send("S", "a", 1).at(20_000).send("S", "b", 2).at(59_999).send("S", "a", 3);
        run.at(60_000)
                .send("S", "a", 4)
                .send("S", "b", 5)
                .at(80_000)
                .send("S", "b", 6)
                .send("S", "a", 7);
        assertThat(run.rows()).containsExactly("a,1", "b,2", "a,4", "b,6");
    }

    @Test
    void nullIsAKey() {
        Run run = Run.of(STREAM + "INSERT INTO Out SELECT * FROM S#unique:deduplicate(key, 10)");
        assertThat(run.send("S", null, 1)
                        .send("S", null, 2)
                        .at(10)
                        .send("S", null, 3)
                        .rows())
                .containsExactly("null,1", "null,3");
    }

    @Test
    void asAWindowItExpiresWhatItPassedOn() {
        Run run = Run.of(STREAM + "INSERT ALL EVENTS INTO Out SELECT * FROM S WINDOW unique:deduplicate(key, 10)");
        run.send("S", "a", 1).at(4).send("S", "a", 2).send("S", "b", 3).at(100);
        assertThat(run.timedRows()).containsExactly("0: a,1", "4: b,3", "10: a,1", "14: b,3");
    }

    @Test
    void aKeyIsNewToAnEventThatAnEarlierTimerSendsJustAsItIsDue() {
        Run run = Run.of(STREAM + """
                INSERT ALL EVENTS INTO Twice SELECT * FROM S WINDOW SLIDING_TIME(10);
                INSERT INTO Out SELECT * FROM Twice#unique:deduplicate(key, 10)""");
        assertThat(run.send("S", "a", 1).at(10).rows("Out")).containsExactly("a,1", "a,1");
    }

    @Test
    void forgetsKeysWithoutFurtherEvents() {
        LibraryRun run = new LibraryRun(
                UniqueFunctions.ALL, STREAM + "INSERT INTO Out SELECT * FROM S#unique:deduplicate(n, 10)");
        int empty = run.stateSize();
        IntStream.range(0, 100).forEach(n -> run.send("a", n));
        assertThat(run.stateSize()).isGreaterThan(empty + 100);
        assertThat(run.at(10).stateSize()).isEqualTo(empty);
    }

    @ParameterizedTest
    @ValueSource(strings = {"#", " WINDOW "})
    void aKeyThatFailsLosesOnlyItsEvent(String form) {
        Run run = Run.of("CREATE STREAM S (key object); INSERT INTO Out SELECT * FROM S" + form
                + "unique:deduplicate(cast(key, 'int'), 10)");
        assertThat(run.send("S", true).send("S", 1).rows()).containsExactly("1");
        assertThat(run.failures()).containsExactly("unique:deduplicate: cast: expected an int but got true");
    }

    @Test
    void refusesAnEmptyInterval() {
        assertThat(refusal(STREAM + "INSERT INTO Out SELECT * FROM S#unique:deduplicate(key, 0)"))
                .contains("from 1 millisecond");
    }
}
