package dev.weir.streamql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.testing.Run;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a worker with {@code @App:instances} may do. */
class SplitTest {
    private static final String SOURCES = """
            @App:instances('3')
            CREATE SOURCE A WITH (type='kafka', bootstrap.servers='b:1', topic.list='a', group.id='a',
                map.attributes="k='trp:key', p='trp:partition'") (n int, k string, c string, p int);
            CREATE SOURCE B WITH (type='kafka', bootstrap.servers='b:1', topic.list='b', group.id='b', partitioned.by='id') (id string, c string);
            CREATE SOURCE C WITH (type='kafka', bootstrap.servers='b:1', topic.list='c', group.id='c') (c string);
            CREATE TABLE T (c string, label string);
            """;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "INSERT INTO O SELECT c FROM C[c != '']#log()",
                "INSERT INTO O SELECT k, c, sum(n) AS n FROM A WINDOW SLIDING_TIME(1 min) GROUP BY c, k",
                "INSERT INTO O SELECT p, count() AS n FROM A WINDOW TUMBLING_TIME(1 min, 0) GROUP BY p",
                "INSERT INTO O SELECT id AS who, count() AS n FROM B GROUP BY who OUTPUT LAST EVERY 1 sec",
                "INSERT INTO M SELECT c, k AS who FROM A; INSERT INTO M SELECT c, id AS who FROM B; INSERT INTO O SELECT count() AS n FROM M GROUP BY who",
                "INSERT INTO O SELECT A.k, count() AS n FROM A JOIN T ON A.c == T.c GROUP BY A.k",
                "INSERT INTO O SELECT k FROM A WINDOW SESSION(1 min, k)",
                "INSERT INTO O SELECT k FROM A#unique:deduplicate(k, 1 min)",
                "INSERT INTO O SELECT B.id, count() AS n FROM A WINDOW SLIDING_TIME(1 min) JOIN B WINDOW SLIDING_TIME(1 min) ON B.id == A.k GROUP BY B.id",
                "INSERT INTO M SELECT a.k AS k FROM every a=A -> b=B[id == a.k] WITHIN 1 min; INSERT INTO O SELECT count() AS n FROM M GROUP BY k",
                "PARTITION WITH (k OF A) BEGIN INSERT INTO #I SELECT k, avg(n) AS n FROM A WINDOW SLIDING_LENGTH(5); INSERT INTO M SELECT k, max(n) AS n FROM #I; END; INSERT INTO O SELECT count() AS n FROM M GROUP BY k",
                "CREATE WINDOW W (k string) SLIDING_TIME(1 min); INSERT INTO W SELECT k FROM A; INSERT INTO O SELECT count() AS n FROM W GROUP BY k",
                "CREATE AGGREGATION G SELECT k, sum(n) AS n FROM A GROUP BY k AGGREGATE EVERY min"
            })
    void whatKeepsToOneKeyCanBeSplit(String statements) {
        assertThat(Run.compile(SOURCES + statements).plan().instances()).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '§', textBlock = """
            INSERT INTO O SELECT count() AS n FROM A | there would be a total for each | GROUP BY k
            INSERT INTO O SELECT c, count() AS n FROM A GROUP BY c | a group could have a total in each | GROUP BY k
            INSERT INTO O SELECT count() AS n FROM C GROUP BY c | a group could have a total in each | no attribute of C is known to be the message's key; map one
            INSERT INTO M SELECT k FROM A; INSERT INTO M SELECT c AS k FROM B; INSERT INTO O SELECT count() AS n FROM M GROUP BY k | a group could have a total in each | no attribute of M is known to be the message's key; select
            INSERT INTO M SELECT str:lower(k) AS k FROM A; INSERT INTO O SELECT count() AS n FROM M GROUP BY k | a group could have a total in each | no attribute of M
            INSERT INTO O SELECT sum(n) AS n FROM A WINDOW SLIDING_LENGTH(5) GROUP BY k | SLIDING_LENGTH would see only a part of the events | put the query in PARTITION WITH (k OF A)
            INSERT INTO O SELECT k FROM A WINDOW SESSION(1 min, c) | SESSION would see only a part of the events | give it the key k
            CREATE WINDOW W (k string) TUMBLING_LENGTH(5); INSERT INTO W SELECT k FROM A | TUMBLING_LENGTH would see only a part of the events | put the query
            INSERT INTO O SELECT A.k FROM A WINDOW SLIDING_TIME(1 min) JOIN B ON A.k == B.c | this join would miss the matches between them | join on the equality of the keys
            INSERT INTO O SELECT count() AS n FROM A LEFT OUTER JOIN B WINDOW SLIDING_TIME(1 min) ON A.k == B.id GROUP BY B.id | a group could have a total in each | GROUP BY k
            INSERT INTO O SELECT a.k FROM every a=A -> b=B[c == a.c] | this pattern would see only a part of the events | put the query in PARTITION WITH (k OF A)
            INSERT INTO O SELECT a.k FROM a=A -> b=B[id == a.k] | this pattern would see only a part of the events | put the query
            INSERT INTO O SELECT a.k FROM every a=A, b=A[k == a.k] | this sequence would see only a part of the events | put the query
            PARTITION WITH (c OF A) BEGIN INSERT INTO O SELECT count() AS n FROM A; END | there would be a total for each | GROUP BY k
            PARTITION WITH (k OF A) BEGIN INSERT INTO O SELECT id FROM B; END | an event of B would not reach every key of this PARTITION | give B its key
            INSERT INTO O SELECT k FROM A WINDOW TUMBLING_TIME(1 min) ORDER BY k LIMIT 3 | LIMIT and OFFSET would apply to each | rank
            INSERT INTO O SELECT k FROM A OUTPUT FIRST EVERY 5 EVENTS | this rate would apply to each | give it as a time
            CREATE AGGREGATION G SELECT c, sum(n) AS n FROM A GROUP BY c AGGREGATE EVERY min | a group could have a total in each | GROUP BY k
            CREATE TRIGGER Tick WITH (interval=1 min) | this trigger would fire once for each | move it
            CREATE SOURCE H WITH (type='http') (k string) | the events of this http source would belong to none | have another worker
            """)
    void whatMixesKeysIsRefusedWithTheReason(String statements, String consequence, String advice) {
        assertThat(Run.errors(SOURCES + statements)).singleElement().satisfies(error -> {
            assertThat(error.message())
                    .isEqualTo("with @App:instances each Kafka partition runs by itself, so " + consequence);
            assertThat(error.advice()).startsWith(advice);
            assertThat(error.span().start()).isGreaterThanOrEqualTo(SOURCES.length());
        });
        assertThat(Run.compile(SOURCES.replace("'3'", "'1'") + statements)
                        .plan()
                        .isSplit())
                .isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "1001", "many", "99999999999"})
    void theNumberHasLimits(String number) {
        assertThat(Run.errors(SOURCES.replace("'3'", "'" + number + "'")).get(0).message())
                .isEqualTo("the number of instances is from 1 to 1000");
    }
}
