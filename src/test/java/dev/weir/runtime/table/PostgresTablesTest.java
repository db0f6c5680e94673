package dev.weir.runtime.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.engine.query.Failure;
import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.trial.EmittedRow;
import dev.weir.runtime.trial.Expectations;
import dev.weir.runtime.trial.TestLine;
import dev.weir.runtime.trial.Trial;
import dev.weir.store.Transaction;
import dev.weir.streamql.plan.Granularity;
import dev.weir.testing.Cases;
import dev.weir.testing.Cases.Case;
import dev.weir.testing.Run;
import dev.weir.testing.TestDatabase;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PostgresTablesTest {
    private static final TestDatabase DATABASE = TestDatabase.create();
    private static final Vertx VERTX = Vertx.vertx();
    private static final Pool POOL = DATABASE.migrated(VERTX);

    @AfterAll
    static void close() {
        VERTX.closeAndAwait();
    }

    static List<Case> cases() {
        return Cases.under(Cases.ROOT.resolve("tables"));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void givesTheRecordedRowsHoweverTheInputIsCutIntoTransactions(Case recorded) {
        Worker worker = recorded.worker();
        List<TestLine> lines = recorded.lines();
        for (int linesEach : List.of(1, 7, lines.size())) {
            assertThat(Expectations.firstDifference(worker.plan(), lines, run(worker, lines, linesEach, false)))
                    .isEmpty();
        }
        assertThat(Expectations.firstDifference(worker.plan(), lines, run(worker, lines, 7, true)))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "T.i == i",
                "T.i == l",
                "T.i == d",
                "T.l > i",
                "T.l <= d",
                "T.f == f",
                "T.f == d",
                "T.f > f",
                "T.d >= f and T.s == s",
                "T.s != s",
                "T.s < s",
                "T.b == b and i > T.i",
                "T.s == s or T.i == i",
                "T.s is null",
                "T.d < d * 1e308 * 10",
                "T.i == i and T.i == l",
                "T._key == s",
                "not (T.i == i)"
            })
    void findsWhatATableInMemoryFinds(String condition) {
        Worker worker =
                Run.compile("""
                CREATE STREAM Put (_key string, i int, l long, f float, d double, s string, b bool);
                CREATE STREAM Ask (i int, l long, f float, d double, s string, b bool);
                CREATE STREAM Cut (i int, l long, f float, d double, s string, b bool);
                CREATE TABLE T (_key string, i int, l long, f float, d double, s string, b bool);
                UPDATE OR INSERT INTO T ON T._key == _key FROM Put;
                DELETE T ON %s FROM Cut;
                INSERT INTO Out SELECT T._key, T.f, T.l FROM Ask JOIN T ON %s;
                """.formatted(condition, condition.replaceAll("(?<![.\\w])([ilfdsb])\\b", "Ask.$1")));
        Random random = new Random(condition.hashCode());
        Function<List<?>, Object> any =
                values -> random.nextInt(8) == 0 ? null : values.get(random.nextInt(values.size()));
        List<TestLine> lines = new ArrayList<>();
        for (int n = 1; n <= 150; n++) {
            Map<String, Object> event = new HashMap<>();
            event.put("i", any.apply(List.of(-1, 0, 2)));
            event.put("l", any.apply(List.of(0, 2, Long.MAX_VALUE)));
            event.put("f", any.apply(List.of(0.1, 2.0, -3e30)));
            event.put("d", any.apply(List.of(0.1, 2.0, -0.0, -1e300, (double) 0.1f)));
            event.put("s", any.apply(List.of("a", "B", "é", "")));
            event.put("b", any.apply(List.of(true, false)));
            String stream = random.nextInt(12) == 0 ? "Cut" : random.nextBoolean() ? "Put" : "Ask";
            if (stream.equals("Put")) {
                event.put("_key", String.valueOf((char) ('a' + random.nextInt(12))));
            }
            lines.add(new TestLine(n, OptionalLong.of(n), TestLine.Action.SEND, stream, event));
        }
        List<String> inMemory = new ArrayList<>();
        lines.forEach(Trial.inMemory(worker, row -> inMemory.add(row.asTestLine()), PostgresTablesTest::fail)::play);

        assertThat(run(worker, lines, 9, false))
                .extracting(EmittedRow::asTestLine)
                .isNotEmpty()
                .isEqualTo(inMemory);
    }

    @Test
    void anAggregationAndTheCacheGiveTheSameRowsAsInMemory() {
        Worker worker = Run.compile("""
            CREATE STREAM Trades (symbol string, price double, at long);
            CREATE STREAM Ask (unit string);
            CREATE AGGREGATION A WITH (purge.interval='1 min')
            SELECT symbol, avg(price) AS mean, distinctCount(price) AS prices, price FROM Trades GROUP BY symbol AGGREGATE BY at EVERY sec ... year;
            INSERT INTO Out SELECT AGG_TIMESTAMP, symbol, mean, prices, price, cache:get(symbol) AS last FROM Ask JOIN A WITHIN 0L, 99999999999999L PER unit;
            INSERT INTO Cached SELECT ifThenElse(price > 0.3, cache:put(symbol, convert(at, 'string')), cache:delete(symbol)) AS done, cache:count() AS n FROM Trades;
            """);
        Random random = new Random(5);
        List<TestLine> lines = new ArrayList<>();
        for (int n = 1; n <= 200; n++) {
            long now = Run.START - 300_000 + n * 3000L;
            boolean asks = n % 10 == 0;
            lines.add(new TestLine(
                    n,
                    OptionalLong.of(now),
                    TestLine.Action.SEND,
                    asks ? "Ask" : "Trades",
                    asks
                            ? Map.of(
                                    "unit",
                                    List.of(Granularity.values())
                                            .get(n / 10 % 6)
                                            .toString())
                            : Map.of(
                                    "symbol",
                                    "s" + random.nextInt(3),
                                    "price",
                                    random.nextInt(9) / 10.0,
                                    "at",
                                    now - random.nextInt(90_000))));
        }
        List<String> inMemory = new ArrayList<>();
        lines.forEach(Trial.inMemory(worker, row -> inMemory.add(row.asTestLine()), PostgresTablesTest::fail)::play);

        assertThat(run(worker, lines, 7, false))
                .extracting(EmittedRow::asTestLine)
                .hasSizeGreaterThan(400)
                .isEqualTo(inMemory);
    }

    private static List<EmittedRow> run(Worker worker, List<TestLine> lines, int linesEach, boolean careful) {
        DATABASE.sql(
                "DROP SCHEMA weir_data, _system CASCADE; CREATE SCHEMA weir_data; CREATE SCHEMA _system; DELETE FROM weir.collection");
        PostgresTables tables = PostgresTables.of(
                worker.plan(),
                PostgresTables.provide(POOL, 1, worker.plan()).await().indefinitely());
        List<EmittedRow> rows = new ArrayList<>();
        Trial trial = new Trial(worker, tables::table, rows::add, PostgresTablesTest::fail, (priority, line) -> {});
        for (int first = 0; first < lines.size(); first += linesEach) {
            List<TestLine> epoch = lines.subList(first, Math.min(lines.size(), first + linesEach));
            byte[] state = Transaction.run(
                            POOL,
                            tables.opening(),
                            transaction -> Uni.createFrom()
                                    .item(() -> tables.within(transaction, careful, () -> {
                                        epoch.forEach(trial::play);
                                        trial.engine().settle();
                                        return trial.engine().state().snapshot();
                                    })))
                    .await()
                    .indefinitely();
            trial.restart(List.of(state));
        }
        return rows;
    }

    private static void fail(Failure failure) {
        throw new AssertionError(failure.describe());
    }
}
