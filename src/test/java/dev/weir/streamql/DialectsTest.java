package dev.weir.streamql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.format.Message;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.WorkerPlan;
import dev.weir.testing.Run;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DialectsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "CREATE STREAM S (k string, n int); INSERT INTO Out SELECT k, sum(n) AS total FROM S[n > 0] WINDOW SLIDING_LENGTH(2) GROUP BY k HAVING total > 1;",
                "define stream S (k string, n int); from S[n > 0]#window.length(2) select k, sum(n) as total group by k having total > 1 insert into Out",
                "DEFINE STREAM S (k String, n INT); select k, SUM(n) as total from S#[n > 0]#WINDOW.Length(2) group by k having total > 1 insert current events into Out;;",
                "create stream S (`k` string, n int,); create stream Out (total long, k string) as select k, sum(n) as total from S[n > 0] window length(2) where total > 1 group by k",
                "insert into Out from Sums[total > 1]; insert into Sums select k, sum(n) as total from S[n > 0] window sliding_length(2) group by k; create stream S (k string, n int)"
            })
    void everySpellingGivesTheSameRows(String worker) {
        assertThat(Run.of(worker)
                        .send("S", "a", 1)
                        .send("S", "a", -5)
                        .send("S", "a", 2)
                        .send("S", "a", 4)
                        .column("total"))
                .containsExactly(3L, 6L);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CREATE SOURCE S WITH (type='http', map.type='json', map.enclosing.element='$.p', map.attributes=\"a='x.y', b = 'z'\",) (a int, b string)",
                "CREATE SOURCE S WITH (source.type=HTTP, enclosing.element=\"$.p\", map.attributes.a='$.x.y', map.attributes.b=\"$['z']\") (a int, b string)",
                "CREATE SOURCE S WITH (type='http', enclosing.element='p', map.attributes=\"'x.y', b 'z'\") (a int, b string)",
                "CREATE STREAM S WITH (type='http', enclosing.element='$.p') (a int = 'x.y', b string = 'z')",
                "CREATE SOURCE S WITH (type='http', enclosing.element='$.p',) (a = 'x.y', b = 'z')",
                "CREATE SOURCE S WITH (type='http', enclosing.element='$.p') ('x.y', 'z')",
                "@Source(type='http', @Map(type='JSON', enclosing.element='$.p', @attributes(b='z', a='x.y'))) define stream S (a int, b string)",
                "@source(type='http', @map(type='json', enclosing.element='$.p', @attributes('x.y', 'z'))) define stream S (a int, b string)"
            })
    void everySpellingOfAMappingReadsTheSameEvent(String worker) {
        Message message =
                new Message("{\"p\":{\"x\":{\"y\":1},\"z\":\"two\"}}".getBytes(UTF_8), name -> Optional.empty(), 1);
        assertThat(Run.compile(worker).intakes().get(0).reader().read(message))
                .containsExactly(new Object[] {1, "two"});
    }

    @ParameterizedTest
    @ValueSource(strings = {"on.error='WAIT'", "on.error.action='wait'", "OnError.action=\"Wait\""})
    void everySpellingOfTheErrorActionIsTaken(String option) {
        assertThat(Run.compile("CREATE SINK S WITH (sink.type='log', " + option + ") (n int)")
                        .outlets()
                        .get(0)
                        .onError())
                .isEqualTo(ErrorAction.WAIT);
    }

    @Test
    void mostKeywordsAreNamesToo() {
        assertThat(Run.of("""
                        CREATE STREAM events (order int, min int, last int, table int, `from` int, `$a b` int);
                        INSERT INTO Out SELECT order + min + last + table + `from` + events.from + `$a b` AS end FROM events ORDER BY end;
                        """).send("events", 1, 2, 3, 4, 5, 6).column("end")).containsExactly(26);
    }

    @Test
    void stateBelongsToAQuerysNameAndShape() {
        String base =
                "CREATE STREAM S (k string, n int); INSERT INTO Out SELECT k, sum(n) AS total FROM S[n > 0.5] WINDOW SLIDING_TIME(1 min) GROUP BY k";
        WorkerPlan plan = Run.compile(base).plan();
        for (String same : List.of(
                base + " HAVING total > 5 -- a comment",
                "INSERT INTO Other SELECT count() AS n FROM S;" + base.replace("AS total", "* 2 AS twice"),
                "define stream S (k string, n int); from S[n>0.50]#window.time(60 sec) select k, sum(n) as total group by k insert into Out")) {
            assertThat(plan.stateLostTo(Run.compile(same).plan())).as(same).isEmpty();
        }
        for (String changed : List.of(
                base.replace("1 min", "2 min"),
                base.replace("sum", "max"),
                base.replace("0.5", "1.5"),
                base.replace(" GROUP BY k", ""),
                base.replace("n int", "n long"),
                base.replace("INTO Out", "INTO Renamed"))) {
            assertThat(plan.stateLostTo(Run.compile(changed).plan()))
                    .as(changed)
                    .containsExactly("Out");
        }
    }
}
