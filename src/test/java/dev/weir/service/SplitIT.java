package dev.weir.service;

import static dev.weir.service.KafkaSourceIT.awaitRows;
import static dev.weir.service.KafkaSourceIT.status;
import static dev.weir.service.KafkaSourceIT.update;
import static dev.weir.service.Shared.WEIR;
import static dev.weir.testing.Broker.KAFKA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Workers with {@code @App:instances}. */
@Tag("long")
class SplitIT {
    private static final int KEYS = 40;
    private static final String SPLIT = "@App:instances('2') ";

    /** The count is in the worker's state, and the table only shows it. */
    private static String counter(String name) {
        return """
                CREATE SOURCE S WITH (type='kafka', bootstrap.servers='%2$s', topic.list='%1$s', group.id='%1$s',
                    map.attributes="k='trp:key'", optional.configuration='session.timeout.ms:3000,heartbeat.interval.ms:300') (k string, n int);
                CREATE TABLE %1$s WITH (PrimaryKey='k') (k string, events long);
                UPDATE OR INSERT INTO %1$s ON %1$s.k == k SELECT k, count() AS events FROM S GROUP BY k;
                """.formatted(name, KAFKA.plain);
    }

    private static void sendToEachKey(String topic, int times, String body) {
        KAFKA.send(IntStream.range(0, KEYS * times).mapToObj(n -> new ProducerRecord<>(topic, "k" + n % KEYS, body)));
    }

    private static String counts(String table) {
        return "SELECT count() AS keys, min(events) AS least, max(events) AS most FROM " + table;
    }

    private static String eachKeyHas(long count) {
        return "[[" + KEYS + "," + count + "," + count + "]]";
    }

    @Test
    void twoInstancesShareFourPartitionsAndEachCountIsExactAfterOneIsKilled() {
        TestDatabase database = TestDatabase.create();
        Map<String, String> settings =
                Map.of("WEIR_DB_URL", database.setting(database.port()), "WEIR_API_KEY", Packaged.KEY);
        Supplier<List<String>> shares = () -> database.sql(
                "SELECT count(*) FROM weir.lease JOIN weir.worker ON id = worker_id WHERE whole_id IS NOT NULL AND state_bytes > 0 GROUP BY owner");
        AtomicBoolean sending = new AtomicBoolean(true);
        AtomicInteger rounds = new AtomicInteger();
        try (Packaged doomed = new Packaged(settings, Packaged.command());
                Packaged survivor = new Packaged(settings, Packaged.command())) {
            KAFKA.create("shared", 4);
            doomed.awaitListening().deploy("shared", SPLIT + counter("shared"));
            survivor.awaitListening();
            CompletableFuture<Void> load = CompletableFuture.runAsync(() -> {
                while (sending.get()) {
                    sendToEachKey("shared", 1, "{\"n\":1}");
                    rounds.incrementAndGet();
                }
            });
            try {
                await().until(() -> shares.get().equals(List.of("2", "2")));
                await().until(() -> Stream.of(doomed, survivor).allMatch(weir -> eventsIn(weir) > 2000));
                doomed.kill();
                int atDeath = rounds.get();
                await().until(() -> shares.get().equals(List.of("4")) && rounds.get() > atDeath + 50);
            } finally {
                sending.set(false);
                load.join();
            }

            await().until(() -> KAFKA.committed("shared") == (long) rounds.get() * KEYS);
            assertThat(survivor.admin("POST", "/_weir/wake", "").get("result.idle"))
                    .isEqualTo(true);
            assertThat(survivor.query("shared", counts("shared"))).isEqualTo(eachKeyHas(rounds.get()));
            assertThat(survivor.admin("GET", Packaged.APPS, "").get("streamApps[*].status"))
                    .isEqualTo(List.of("running"));
            assertThat(doomed.output() + survivor.output()).doesNotContain("\tat ", "ERROR");
        }
    }

    private static double eventsIn(Packaged weir) {
        return Pattern.compile("weir_events_in_total\\{worker=\"shared\",?} (\\S+)")
                .matcher(weir.call("GET", "/q/metrics", "").body())
                .results()
                .mapToDouble(found -> Double.parseDouble(found.group(1)))
                .sum();
    }

    @Test
    void thePartitionsOfAWorkerAllPublishToOneStreamAndOneCollection() {
        KAFKA.create("fanned", 3);
        WEIR.deploy("gathered", """
                CREATE STREAM Fanned (k string);
                CREATE SOURCE Stored WITH (type='database', collection='FannedDocs') (k string);
                CREATE TABLE Gathered (k string, way string);
                INSERT INTO Gathered SELECT k, 'stream' AS way FROM Fanned;
                INSERT INTO Gathered SELECT k, 'collection' AS way FROM Stored;""");
        WEIR.deploy("fanned", SPLIT + """
                CREATE SOURCE S WITH (type='kafka', bootstrap.servers='%s', topic.list='fanned', group.id='fanned',
                    map.attributes="k='trp:key'") (k string, n int);
                CREATE STREAM Middle (k string);
                CREATE SINK STREAM Fanned (k string);
                CREATE SINK Docs WITH (type='database', collection='FannedDocs') (k string);
                INSERT INTO Middle SELECT k FROM S;
                INSERT INTO Fanned FROM Middle;
                INSERT INTO Docs FROM Middle;""".formatted(KAFKA.plain));
        sendToEachKey("fanned", 2, "{\"n\":1}");
        awaitRows(
                "gathered",
                "SELECT way, count() AS n, distinctCount(k) AS keys FROM Gathered GROUP BY way ORDER BY way",
                "[[\"collection\",80,40],[\"stream\",80,40]]");
        WEIR.admin("DELETE", Packaged.APPS + "/fanned", "");
        KafkaSinkIT.awaitNoClientThreads();
    }

    @Test
    void addingOrRemovingInstancesResetsTheStateAndKeepsTheOffsets() {
        KAFKA.create("regrouped", 3);
        WEIR.deploy("regrouped", counter("regrouped"));
        sendToEachKey("regrouped", 5, "{\"n\":1}");
        awaitRows("regrouped", counts("regrouped"), eachKeyHas(5));

        assertThat(redefine("regrouped", SPLIT)).containsExactly("regrouped");
        sendToEachKey("regrouped", 2, "{\"n\":1}");
        awaitRows("regrouped", counts("regrouped"), eachKeyHas(2));
        assertThat(WEIR.admin("POST", Packaged.APPS + "/http/regrouped/S", "{\"n\":1}")
                        .message())
                .contains("takes events only from its topics");

        assertThat(redefine("regrouped", "@App:instances('9') ")).isEmpty();
        WEIR.activate("regrouped", false);
        sendToEachKey("regrouped", 1, "{\"n\":1}");
        sendToEachKey("regrouped", 1, "{\"m\":1}");
        WEIR.activate("regrouped", true);
        awaitRows("regrouped", counts("regrouped"), eachKeyHas(3));
        await().until(() -> WEIR.deadLetters("regrouped", "id").size() == KEYS);
        assertThat(WEIR.deadLetters("regrouped", "id").stream().map(id -> ((Number) id).longValue()))
                .isSorted();

        // A replayed message must reach the state of its own partition.
        update(WEIR, "regrouped", SPLIT + counter("regrouped").replace("k='trp:key'", "k='trp:key', n='m'"));
        assertThat(WEIR.admin("POST", "/_weir/workers/regrouped/dead-letters/replay", "")
                        .body())
                .contains("\"count\":" + KEYS);
        awaitRows("regrouped", counts("regrouped"), eachKeyHas(4));

        WEIR.activate("regrouped", false);
        KAFKA.grow("regrouped", 4);
        WEIR.activate("regrouped", true);
        await().untilAsserted(() -> assertThat(status(WEIR, "regrouped"))
                .contains("a topic has 4 partitions, but the worker's state is split into 3"));

        assertThat(redefine("regrouped", "")).containsExactly("regrouped");
        sendToEachKey("regrouped", 1, "{\"n\":1}");
        awaitRows("regrouped", counts("regrouped"), eachKeyHas(1));
        assertThat(status(WEIR, "regrouped")).isEqualTo("running");
        WEIR.admin("DELETE", Packaged.APPS + "/regrouped", "");
    }

    private static List<Object> redefine(String name, String annotation) {
        Packaged.Reply reply =
                WEIR.define("PUT", "/" + name, "@App:name('" + name + "') " + annotation + counter(name));
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
        return List.copyOf((List<?>) reply.get("resetQueries"));
    }

    @Test
    void whatWaitsInThePartitionsOutlivesThem() {
        String worker = """
                CREATE SOURCE S WITH (type='kafka', bootstrap.servers='%1$s', topic.list='joined', group.id='joined', map.attributes="k='trp:key'") (k string, n int);
                CREATE SINK Out WITH (type='kafka', bootstrap.servers='SERVERS', topic='joined-out', key='{{k}}') (k string, n int);
                INSERT INTO Out SELECT k, n FROM S;
                CREATE AGGREGATION PerKey SELECT k, count() AS events FROM S GROUP BY k AGGREGATE EVERY year;
                """.formatted(KAFKA.plain);
        KAFKA.create("joined", 2);
        KAFKA.create("joined-out", 1);
        WEIR.deploy("joined", SPLIT + worker.replace("SERVERS", "127.0.0.1:" + Packaged.freePort()));
        // The outboxes fill, so the later events stay in the inboxes.
        sendToEachKey("joined", 10, "{\"n\":1}");
        await().until(() -> Shared.DATABASE
                        .sql("SELECT FROM weir.outbox JOIN weir.worker ON worker.id = worker_id"
                                + " WHERE name LIKE 'joined/%' GROUP BY name HAVING count(*) >= 100")
                        .size()
                == 2);
        for (int times = 11; times <= 12; times++) {
            long expected = (long) times * KEYS;
            sendToEachKey("joined", 1, "{\"n\":2}");
            await().until(() -> KAFKA.committed("joined") == expected);
        }
        KAFKA.send("joined", "k0", "{");
        await().until(() -> WEIR.deadLetters("joined", "id").size() == 1);
        await().until(() -> status(WEIR, "joined").equals("degraded: sink Out: the connection was refused"));
        assertThat(WEIR.call("GET", "/q/metrics", "").body())
                .containsPattern("weir_backlog_events\\{worker=\"joined\",?} [1-9]")
                .doesNotContain("joined/");
        assertThat(WEIR.admin("GET", Packaged.APPS + "/joined%2F0", "").status())
                .isEqualTo(404);

        update(WEIR, "joined", worker.replace("SERVERS", KAFKA.plain));
        await().until(() -> KAFKA.read("joined-out").size() == 12 * KEYS);
        assertThat(KAFKA.read("joined-out").stream()
                        .filter(record -> record.key().equals("k7"))
                        .map(record -> record.value()))
                .hasSize(12)
                .isSorted();
        awaitRows(
                "joined",
                "SELECT sum(events) AS events FROM PerKey WITHIN 0L, 9999999999999L PER 'years'",
                "[[" + 12 * KEYS + "]]");
        assertThat(WEIR.deadLetters("joined", "stage")).containsExactly("source");

        update(WEIR, "joined", SPLIT + worker.replace("SERVERS", KAFKA.plain));
        await().until(() -> Shared.DATABASE
                        .sql("SELECT FROM weir.worker WHERE name LIKE 'joined%'")
                        .size()
                == 3);
        assertThat(WEIR.admin("DELETE", Packaged.APPS + "/joined", "").status()).isEqualTo(204);
        assertThat(Shared.DATABASE.sql("SELECT name FROM weir.worker WHERE name LIKE 'joined%'"))
                .isEmpty();
        KafkaSinkIT.awaitNoClientThreads();
    }
}
