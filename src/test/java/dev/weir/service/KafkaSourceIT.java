package dev.weir.service;

import static dev.weir.service.Shared.WEIR;
import static dev.weir.testing.Broker.KAFKA;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.testing.Broker;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("long")
class KafkaSourceIT {
    /** Its topic, its group and its table have the worker's name. */
    static String worker(String name, String servers, String options, String attributes) {
        return """
                CREATE SOURCE S WITH (type='kafka', bootstrap.servers='%2$s', topic.list='%1$s', group.id='%1$s'%3$s) (%4$s);
                CREATE TABLE %1$s (%4$s) AS SELECT * FROM S;""".formatted(name, servers, options, attributes);
    }

    static String status(Packaged weir, String worker) {
        return (String) weir.admin("GET", Packaged.APPS + "/" + worker, "").get("streamApps[0].status");
    }

    static void awaitRows(String worker, String query, String rows) {
        await().untilAsserted(() -> assertThat(WEIR.query(worker, query))
                .as(() -> status(WEIR, worker))
                .isEqualTo(rows));
    }

    static void update(Packaged weir, String name, String definition) {
        Packaged.Reply reply = weir.define("PUT", "/" + name, "@App:name('" + name + "') " + definition);
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
    }

    private static void send(String topic, int... numbers) {
        KAFKA.send(
                topic,
                "k",
                IntStream.of(numbers).mapToObj(n -> "{\"n\":" + n + "}").toArray(String[]::new));
    }

    private static void moveGroup(String name, long offset, String metadata) {
        await().ignoreExceptions()
                .untilAsserted(() -> Broker.result(KAFKA.admin()
                        .alterConsumerGroupOffsets(
                                name, Map.of(new TopicPartition(name, 0), new OffsetAndMetadata(offset, metadata)))
                        .all()));
    }

    @AfterEach
    void deleteWorkers() {
        ((List<?>) WEIR.admin("GET", Packaged.APPS, "").get("streamApps[*].name"))
                .stream()
                        .filter(name -> name.toString().startsWith("k_"))
                        .forEach(name -> WEIR.admin("DELETE", Packaged.APPS + "/" + name, ""));
    }

    @Test
    void mappingsReadTheKeyThePlaceAndTheHeadersOfCommittedMessages() {
        KAFKA.create("k_trp", 2);
        try (KafkaProducer<String, String> producer =
                KAFKA.producer(Map.of("transactional.id", "t", "compression.type", "zstd"))) {
            producer.initTransactions();
            producer.beginTransaction();
            var unused = producer.send(new ProducerRecord<>("k_trp", 1, "aborted", "{\"n\":0}"));
            producer.flush();
            producer.abortTransaction();
            producer.beginTransaction();
            ProducerRecord<String, String> record = new ProducerRecord<>("k_trp", 1, 1234L, "é", "{\"n\":1}");
            record.headers()
                    .add("trace", "ü".getBytes(UTF_8))
                    .add("key", "forged".getBytes(UTF_8))
                    .add("raw", new byte[] {-1});
            unused = producer.send(record);
            producer.commitTransaction();
        }
        WEIR.deploy(
                "k_trp",
                worker(
                        "k_trp",
                        KAFKA.plain,
                        ", map.attributes=\"k='trp:key', t='trp:topic', p='trp:partition', o='trp:offset', ts='trp:timestamp', h='trp:trace', r='trp:raw'\"",
                        "n int, k string, t string, p int, o long, ts long, h string, r string"));

        awaitRows("k_trp", "FROM k_trp", "[[1,\"é\",\"k_trp\",1,2,1234,\"ü\",\"/w==\"]]");
        await().until(() -> KAFKA.committed("k_trp") == 4);
        assertThat(WEIR.deadLetters("k_trp", "cause")).isEmpty();
    }

    @Test
    void theDatabaseDecidesWhereToGoOnUnlessSomebodySkipsAhead() {
        KAFKA.create("k_offsets", 1);
        send("k_offsets", 0, 1, 2);
        WEIR.deploy("k_offsets", worker("k_offsets", KAFKA.plain, ", topic.offsets.map='k_offsets=0'", "n int"));
        awaitRows("k_offsets", "FROM k_offsets", "[[1],[2]]");

        WEIR.activate("k_offsets", false);
        send("k_offsets", 3);
        moveGroup("k_offsets", 0, "");
        WEIR.activate("k_offsets", true);
        awaitRows("k_offsets", "FROM k_offsets", "[[1],[2],[3]]");

        // As if the database had been restored from a copy.
        WEIR.activate("k_offsets", false);
        send("k_offsets", 4);
        moveGroup("k_offsets", 5, "k_offsets: source S");
        WEIR.activate("k_offsets", true);
        awaitRows("k_offsets", "FROM k_offsets", "[[1],[2],[3],[4]]");

        WEIR.activate("k_offsets", false);
        send("k_offsets", 5, 6);
        moveGroup("k_offsets", 6, "");
        WEIR.activate("k_offsets", true);
        awaitRows("k_offsets", "FROM k_offsets", "[[1],[2],[3],[4],[6]]");

        WEIR.activate("k_offsets", false);
        send("k_offsets", 7, 8);
        Broker.result(KAFKA.admin()
                .deleteRecords(Map.of(new TopicPartition("k_offsets", 0), RecordsToDelete.beforeOffset(8)))
                .all());
        WEIR.activate("k_offsets", true);
        awaitRows("k_offsets", "FROM k_offsets", "[[1],[2],[3],[4],[6],[8]]");
        assertThat(WEIR.output())
                .contains("goes on from offset 8, since partition 0 of topic k_offsets no longer has offset 7");
    }

    @Test
    void aSourceCanStartAtTheEndOfChosenPartitions() {
        KAFKA.create("k_latest", 2);
        KAFKA.send(Stream.of(new ProducerRecord<>("k_latest", 1, "k", "{\"n\":1}")));
        WEIR.deploy(
                "k_latest",
                worker(
                        "k_latest",
                        KAFKA.plain,
                        ", partition.no.list='1,', optional.configuration='auto.offset.reset:latest'",
                        "n int"));
        await().until(() -> KAFKA.committed("k_latest") == 1);
        WEIR.activate("k_latest", false);
        KAFKA.send(Stream.of(
                new ProducerRecord<>("k_latest", 0, "k", "{\"n\":2}"),
                new ProducerRecord<>("k_latest", 1, "k", "{\"n\":3}")));
        WEIR.activate("k_latest", true);

        awaitRows("k_latest", "FROM k_latest", "[[3]]");
    }

    @Test
    void aMessageThatStillCannotBeReadDoesNotBlockTheReplayOfTheOthers() {
        KAFKA.create("k_unread", 1);
        KAFKA.send(
                "k_unread",
                "k",
                Stream.concat(Stream.generate(() -> "{").limit(1001), Stream.of("{\"m\":1}", null, "{\"n\":2}"))
                        .toArray(String[]::new));
        WEIR.deploy("k_unread", worker("k_unread", KAFKA.plain, "", "n int"));
        awaitRows("k_unread", "FROM k_unread", "[[2]]");
        assertThat(WEIR.deadLetters("k_unread", "stage")).hasSize(100).containsOnly("source");

        update(WEIR, "k_unread", worker("k_unread", KAFKA.plain, ", map.attributes=\"n='m'\"", "n int"));
        String letters = "/_weir/workers/k_unread/dead-letters";
        Packaged.Reply refused = WEIR.admin(
                "POST", letters + "/" + WEIR.deadLetters("k_unread", "id").get(0) + "/replay", "");
        assertThat(refused.status()).isEqualTo(409);
        assertThat(refused.message()).startsWith("a message of source S still cannot be read");
        assertThat(WEIR.admin("POST", letters + "/replay", "").body()).contains("\"count\":1}");
        awaitRows("k_unread", "FROM k_unread", "[[2],[1]]");
        assertThat(WEIR.admin("DELETE", letters, "").body()).contains("\"count\":1002}");
    }

    @Test
    void neitherAFullInboxNorATakeoverLosesAMessage() throws SQLException {
        KAFKA.create("k_full", 2);
        WEIR.deploy(
                "k_full",
                worker("k_full", KAFKA.plain, "", "n int")
                        .replace(
                                "CREATE TABLE k_full (n int) AS SELECT * FROM S;",
                                "CREATE TABLE k_full (n long, total long); UPDATE OR INSERT INTO k_full ON true SELECT count() AS n, sum(n) AS total FROM S;"));
        try (Connection unused = Shared.DATABASE.holding("LOCK weir.checkpoint")) {
            KAFKA.send(IntStream.rangeClosed(1, 20_000)
                    .mapToObj(n -> new ProducerRecord<>("k_full", "k" + n, "{\"n\":" + n + "}")));
            await().until(() -> KAFKA.committed("k_full") >= 5000);
            await().during(Duration.ofMillis(1500)).until(() -> KAFKA.committed("k_full") < 10_000);
            // As if another instance had taken the source over, so the commits that wait must fail.
            Shared.DATABASE.sql("UPDATE weir.bookmark SET listener = listener + 1");
        }
        awaitRows("k_full", "FROM k_full", "[[20000,200010000]]");
    }

    @Test
    void tlsAndSaslWorkAndEachMistakeShowsInTheStatusAlone() {
        String trusting = ", ssl.truststore.certificates='" + KAFKA.certificate + "'";
        String scram = ", sasl.username='weir', sasl.mechanism='SCRAM-SHA-512', sasl.password=";
        KAFKA.create("k_secure", 1);
        send("k_secure", 1);
        Map<String, List<String>> working = Map.of(
                "k_scram", List.of(KAFKA.sasl, trusting + scram + "'${token}'"),
                "k_plain",
                        List.of(
                                KAFKA.sasl,
                                trusting + ", sasl.username='weir', sasl.password='" + Broker.ODD_PASSWORD + "'"),
                "k_jaas",
                        List.of(
                                KAFKA.sasl,
                                trusting
                                        + ", optional.configuration='security.protocol:SASL_SSL,sasl.mechanism:SCRAM-SHA-512,"
                                        + "sasl.jaas.config:org.apache.kafka.common.security.scram.ScramLoginModule required username=\"weir\" password=\"${token}\";'"),
                "k_mutual",
                        List.of(
                                KAFKA.tls,
                                trusting + ", ssl.keystore.certificate.chain='" + KAFKA.certificate
                                        + "', ssl.keystore.key='" + KAFKA.key + "'"));
        Map<String, List<String>> broken = Map.of(
                "k_password",
                        List.of(
                                KAFKA.sasl,
                                trusting + scram + "'${token}!'",
                                "the broker refuses the user name or the password"),
                "k_mechanism",
                        List.of(
                                KAFKA.sasl,
                                trusting + scram.replace("512", "256") + "'x'",
                                "the broker does not offer this sasl.mechanism"),
                "k_untrusted", List.of(KAFKA.sasl, scram + "'${token}'", "TLS failed: the certificate is not trusted"),
                "k_host",
                        List.of(
                                KAFKA.sasl.replace("127.0.0.1", "localhost"),
                                trusting,
                                "TLS failed: the certificate is not valid for this host"),
                "k_clear", List.of(KAFKA.tls, "", "the broker wants TLS"),
                "k_pem",
                        List.of(
                                KAFKA.tls,
                                ", ssl.truststore.certificates='-----BEGIN ${token}'",
                                "TLS cannot be set up"),
                "k_down", List.of("127.0.0.1:" + Packaged.freePort(), "", "the connection was refused"),
                "k_topic", List.of(KAFKA.plain, "", "topic k_topic does not exist"));
        working.forEach((name, how) -> WEIR.deploy(
                name, worker(name, how.get(0), how.get(1), "n int").replace("list='" + name, "list='k_secure")));
        broken.forEach((name, how) -> WEIR.deploy(name, worker(name, how.get(0), how.get(1), "n int")));

        working.keySet().forEach(name -> awaitRows(name, "FROM " + name, "[[1]]"));
        broken.forEach((name, how) -> await().untilAsserted(
                        () -> assertThat(status(WEIR, name)).startsWith("degraded: source S: " + how.get(2))));
        assertThat(WEIR.call("GET", "/q/health", "").status()).isEqualTo(200);
        assertThat(WEIR.output()).doesNotContain(Shared.SECRET, "org.apache.kafka");

        KAFKA.create("k_topic", 1);
        await().until(() -> status(WEIR, "k_topic").equals("running"));
        deleteWorkers();
        KafkaSinkIT.awaitNoClientThreads();
    }
}
