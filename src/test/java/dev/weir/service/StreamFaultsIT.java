package dev.weir.service;

import static dev.weir.service.StreamClient.open;
import static dev.weir.service.StreamClient.publish;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Streams on two instances, one of which is killed. */
@Tag("long")
class StreamFaultsIT {
    private static final int EVENTS = 2000;

    private final TestDatabase database = TestDatabase.create();
    private final Map<String, String> environment = Map.of("WEIR_DB_URL", database.setting(database.port()));

    /** The requests of each status in each 10 seconds that the workers have closed, as PostgreSQL counts the logs. */
    private static final String COUNTED = """
            SELECT bucket, status, count(*) FROM (
                SELECT floor(extract(epoch FROM timestamp::timestamptz) / 10)::bigint * 10000 AS bucket, status
                FROM _system.web_logs) logs
            WHERE bucket <= %s GROUP BY 1, 2 ORDER BY 1, 2""";

    @Test
    void theChainedWorkersOfTheExampleCountEachRecordOnceAcrossAKill() {
        Packaged first = Packaged.serve(environment, "examples/chained-workers");
        await().until(() -> !database.sql("SELECT FROM _system.web_logs").isEmpty());
        first.kill();
        long killed = System.currentTimeMillis();
        try (Packaged second = Packaged.serve(environment)) {
            String closed = "SELECT max(bucket) FROM _system.status_counts HAVING max(bucket) >= "
                    + (killed - killed % 10_000) + " AND count(DISTINCT bucket) > 1";
            await().until(() -> !database.sql(closed).isEmpty());
            String last = database.sql(closed).get(0);
            assertThat(database.sql("SELECT bucket, status, requests FROM _system.status_counts WHERE bucket <= " + last
                            + " ORDER BY 1, 2"))
                    .hasSizeGreaterThanOrEqualTo(4)
                    .isEqualTo(database.sql(COUNTED.formatted(last)));
            assertThat(second.deadLetters("log-enricher", "cause")).isEmpty();
        }
    }

    @Test
    void workersAndConsumersGoOnFromWhereAKilledInstanceLeftOff() throws SQLException {
        Packaged doomed = Packaged.serve(environment);
        try (Packaged survivor = Packaged.serve(environment)) {
            // The two write the same keys to the same collections and streams, in opposite orders.
            for (List<String> order : List.of(List.of("A", "B"), List.of("B", "A"))) {
                doomed.deploy("copy" + order.get(0), """
                        CREATE STREAM Numbers (n int);
                        @sink(type='stream', stream='%1$s') @sink(type='stream', stream='%2$s')
                        @sink(type='database', collection='%1$s') @sink(type='database', collection='%2$s')
                        CREATE STREAM Copies (_key string, n int);
                        INSERT INTO Copies SELECT convert(n %% 7, 'string') AS _key, n FROM Numbers""".formatted(order.get(0), order.get(1)));
            }
            doomed.deploy(
                    "total",
                    "CREATE SOURCE S WITH (type='stream', stream.list='A,B') (n int); CREATE TABLE Seen (n int); INSERT INTO Seen FROM S");
            String target = "c8locals.Numbers/s?subscriptionType=Failover&receiverQueueSize=" + EVENTS;
            StreamClient primary = new StreamClient(
                    doomed,
                    "consumer",
                    target + "&otp=" + survivor.admin("POST", "/apid/otp", "").get("otp"));
            StreamClient standby = open(survivor, "consumer", target + "&consumerName=standby");
            StreamClient producer = open(survivor, "producer", "c8locals.Numbers");
            for (int n = 0; n < EVENTS; n++) {
                producer.produce("{\"n\":" + n + "}");
                if (n % 100 == 99) {
                    assertThat(producer.take(100)).allMatch(answer -> "ok".equals(answer.get("result")));
                }
                if (n == EVENTS / 2) {
                    assertThat(primary.payloads(1)).containsExactly("{\"n\":0}");
                    assertThat(standby.waiting()).isZero();
                    await().until(() -> !database.sql("SELECT FROM _system.\"Seen\" LIMIT 1")
                            .isEmpty());
                } else if (n == EVENTS / 2 + 150) {
                    doomed.kill();
                }
            }
            assertThat(standby.take(EVENTS).stream().map(frame -> (Integer) frame.get("sequenceId")))
                    .isSorted()
                    .doesNotHaveDuplicates();
            assertThat(survivor.admin("POST", "/_weir/wake", "").get("result.idle"))
                    .isEqualTo(true);
            assertThat(
                            database.sql(
                                    "SELECT count(*), min(copies), max(copies) FROM (SELECT count(*) AS copies FROM _system.\"Seen\" GROUP BY n) each"))
                    .containsExactly(EVENTS + ",4,4");
            assertThat(doomed.output() + survivor.output()).doesNotContain("deadlock");

            try (Connection stuck =
                    database.holding("SELECT FROM weir.subscription WHERE worker_id IS NOT NULL FOR UPDATE")) {
                publish(survivor, "A", "{\"n\":-1}");
                assertThat(survivor.admin("POST", "/_weir/wake?within=0", "").get("result.idle"))
                        .isEqualTo(false);
                stuck.rollback();
            }

            standby.send(Map.of("type", "cumulativeAcknowledge", "messageId", String.valueOf(EVENTS)));
            await().until(() -> database.sql("SELECT FROM weir.unacknowledged").isEmpty());
            ProcessHandle.of(survivor.pid()).orElseThrow().destroy();
            assertThat(standby.awaitEnd()).isEqualTo("1001 the instance is stopping; connect again");
            survivor.awaitExit();
            assertThat(survivor.output()).doesNotContain("Timed out waiting");
            assertThat(database.sql("SELECT FROM weir.consumer WHERE name = 'standby'"))
                    .isEmpty();
        }
    }
}
