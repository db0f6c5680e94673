package dev.weir.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.testing.Run;
import org.junit.jupiter.api.Test;

class PlaybackTest {
    private static Run run(String options, String query) {
        return Run.of("@App:playback" + options + " CREATE STREAM S (k string, timestamp long); " + query);
    }

    @Test
    void timestampsMoveTheClockAndTheTimeOutsideDoesNot() {
        Run run = run(
                        "",
                        "INSERT INTO Out SELECT count() AS n, currentTimeMillis() AS at FROM S WINDOW TUMBLING_TIME(10)")
                .send("S", "a", 100L)
                .at(99_999)
                .send("S", "a", 109L)
                .send("S", "late", 3L);
        assertThat(run.rows()).isEmpty();
        assertThat(run.send("S", "a", 500L).rows()).containsExactly("3,110");
    }

    @Test
    void idleTimeMovesItOnByTheIncrement() {
        Run run = run(
                        "(idle.time='100 millisecond', increment='2 sec')",
                        "INSERT INTO Out SELECT currentTimeMillis() AS at FROM S WINDOW DELAY(5 sec)")
                .at(50)
                .send("S", "a", 1000L)
                .at(349);
        assertThat(run.rows()).isEmpty();
        assertThat(run.nextDue()).isEqualTo(350);
        assertThat(run.at(350).rows()).containsExactly("6000");
    }

    @Test
    void aLateEventJoinsTwoSessionsWithinTheLatency() {
        Run run = run(
                "",
                "INSERT EXPIRED EVENTS INTO Out SELECT timestamp, currentTimeMillis() AS at FROM S WINDOW SESSION(10, k, 10)");
        assertThat(run.send("S", "a", 100L)
                        .send("S", "a", 115L)
                        .send("S", "a", 107L)
                        .send("S", "b", 999L)
                        .rows())
                .containsExactly("100,135", "115,135", "107,135");
    }

    @Test
    void anEventWithNoUsableTimestampFails() {
        assertThat(run("", "INSERT INTO Out FROM S")
                        .send("S", "a", null)
                        .send("S", "a", Long.MAX_VALUE)
                        .failures())
                .hasSize(2)
                .allMatch(cause -> cause.startsWith("a time must be milliseconds from 1970 to 9999"));
    }
}
