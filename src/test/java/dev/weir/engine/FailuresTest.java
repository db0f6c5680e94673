package dev.weir.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.testing.Run;
import org.junit.jupiter.api.Test;

class FailuresTest {
    @Test
    void anEventThatThrowsFailsAloneAndOnlyInItsQuery() {
        Run run = Run.of("""
                CREATE STREAM S (v object);
                INSERT INTO Sums SELECT sum(cast(v, 'int')) AS total FROM S WINDOW SLIDING_LENGTH(2);
                INSERT INTO Batches SELECT cast(v, 'int') AS n FROM S WINDOW TUMBLING_LENGTH(3);
                INSERT INTO Counts SELECT count() AS n FROM S;
                """).send("S", 1).send("S", "x").send("S", 2).send("S", 4);
        assertThat(run.rows("Sums")).containsExactly("1", "2", "6");
        assertThat(run.rows("Batches")).containsExactly("1", "2");
        assertThat(run.rows("Counts")).containsExactly("1", "2", "3", "4");
        assertThat(run.failures()).hasSize(2).containsOnly("cast: expected an int but got the string \"x\"");
    }

    @Test
    void aFaultStreamTakesTheEventAndItsCause() {
        Run run = Run.of("""
                @OnError(action='stream') define stream S (v object);
                CREATE STREAM !S (v object, _error object);
                INSERT INTO Out SELECT cast(v, 'int') AS n FROM S;
                INSERT INTO Faults FROM !S;
                """).send("S", true);
        assertThat(run.rows("Faults")).containsExactly("true,cast: expected an int but got true");
        assertThat(run.failures()).isEmpty();
    }

    @Test
    void aFaultStreamThatNothingReadsLosesNoEvent() {
        assertThat(Run.of(
                                "CREATE STREAM S WITH (OnError.action='stream') (v object); INSERT INTO Out FROM S[cast(v, 'bool')]")
                        .send("S", 1)
                        .failures())
                .hasSize(1);
    }

    @Test
    void aTableRefusesWhatBreaksItsKeysOrCannotBeStored() {
        Run run = Run.of("""
                CREATE STREAM Put (id int, code string, v double);
                CREATE STREAM Recode (code string);
                CREATE TABLE T WITH (PrimaryKey='id', OnError.action='stream') (id int, code string, v double);
                CREATE UNIQUE INDEX ByCode ON TABLE T (code);
                INSERT INTO T FROM Put;
                UPDATE T ON true FROM Recode;
                INSERT INTO Faults SELECT id, _error FROM !T;
                INSERT INTO Out SELECT T.id, T.code FROM Recode JOIN T;
                """)
                .send("Put", 1, null, 0.0)
                .send("Put", 2, null, 0.0)
                .send("Put", 1, "a", 0.0)
                .send("Put", null, "a", 0.0)
                .send("Put", 3, "a", Double.NaN)
                .send("Recode", "z");
        assertThat(run.rows("Faults"))
                .containsExactly(
                        "1,table T already has a row with [id] = [1]",
                        "null,the primary key [id] of table T cannot be null",
                        "3,table T cannot store NaN in 'v'",
                        "null,table T already has a row with [code] = [\"z\"]");
        assertThat(run.rows("Out")).containsExactly("1,null", "2,null");
    }

    @Test
    void aLoopRunsUntilItEndsOrReachesItsLimit() {
        Run run = Run.of(
                        "CREATE STREAM S (n int); INSERT INTO S SELECT n - 1 AS n FROM S[n != 0]; INSERT INTO Out FROM S[n >= 0]")
                .send("S", 2);
        assertThat(run.rows()).containsExactly("2", "1", "0");
        assertThat(run.send("S", -1).failures())
                .containsExactly("the queries looped more than 10000 times on one event");
    }
}
