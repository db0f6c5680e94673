package dev.weir.service;

import static dev.weir.service.Shared.WEIR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** It needs the packages mosquitto and mosquitto-clients. */
@Tag("long")
class MosquittoIT {
    private static final String LOGIN = "type='mqtt', username='weir', password='${token}'";

    private static Packaged serve(TestDatabase database) {
        return Packaged.serve(
                Map.of("WEIR_DB_URL", database.setting(database.port()), "WEIR_VAR_token", Shared.SECRET));
    }

    private static String keeper(Mosquitto broker, String topic) {
        return "CREATE SOURCE S WITH (" + LOGIN + ", url='tcp://127.0.0.1:" + broker.port + "', topic='" + topic
                + "', clean.session='false') (n int);"
                + "CREATE TABLE Kept (n int); UPDATE OR INSERT INTO Kept ON Kept.n == n SELECT n FROM S";
    }

    private static void awaitKept(Packaged weir, int count) {
        await().untilAsserted(() -> assertThat(
                        (List<?>) weir.ask("keeper", "FROM Kept").get("records"))
                .hasSize(count));
    }

    @Test
    void aKeptSessionLosesNothingToAKillAndFollowsAChangeOfTopic() throws Exception {
        TestDatabase database = TestDatabase.create();
        try (Mosquitto broker = new Mosquitto()) {
            Packaged first = serve(database);
            first.deploy("keeper", keeper(broker, "plant/+"));
            await().until(() -> {
                broker.publish("plant/0", 1, 1);
                return first.query("keeper", "FROM Kept").equals("[[1]]");
            });
            broker.publish("plant/1", 2, 1000);
            first.kill();
            broker.publish("plant/2", 1001, 1500);
            try (Packaged second = serve(database)) {
                awaitKept(second, 1500);
                assertThat(second.define("PUT", "/keeper", "@App:name('keeper') " + keeper(broker, "yard"))
                                .status())
                        .isEqualTo(200);
                await().until(() -> {
                    broker.publish("yard", 1501, 1501);
                    return second.query("keeper", "FROM Kept ON n == 1501").equals("[[1501]]");
                });
                broker.publish("plant/1", 9999, 9999);
                broker.publish("yard", 1502, 1502);
                await().untilAsserted(() -> assertThat(second.query("keeper", "FROM Kept ON n > 1501"))
                        .isEqualTo("[[1502]]"));
            }
        }
    }

    @Test
    void sinksOutlastABrokerThatIsDownAndSayWhy() throws Exception {
        try (Mosquitto broker = new Mosquitto()) {
            broker.take("out/#", 0);
            String secure = LOGIN + ", url='ssl://localhost:" + broker.tlsPort + "', truststore.path='" + broker.store
                    + "', truststore.password='${token}'";
            WEIR.deploy(
                    "publisher",
                    "CREATE SINK Out WITH (" + secure + ", topic='out/{{n}}', quality.of.service='2') (n int)");
            WEIR.deploy(
                    "stranger",
                    "CREATE SOURCE S WITH (" + secure.replace("'weir'", "'other'") + ", topic='out/#') (n int)");
            ConnectorsIT.awaitStatus(
                    WEIR, "stranger", "degraded: source S: the broker refused the connection: not authorized");
            WEIR.feed("publisher", "Out", "{\"n\":1}");
            assertThat(broker.take("out/#", 1)).containsExactly("out/1 {\"event\":{\"n\":1}}");
            broker.close();
            WEIR.feed("publisher", "Out", "[{\"n\":2},{\"n\":3}]");
            ConnectorsIT.awaitStatus(WEIR, "publisher", "degraded: sink Out: the connection was refused");
            assertThat(WEIR.call("GET", "/q/health", "").status()).isEqualTo(200);
            broker.start();
            assertThat(broker.take("out/#", 2))
                    .containsExactly("out/2 {\"event\":{\"n\":2}}", "out/3 {\"event\":{\"n\":3}}");
            ConnectorsIT.awaitStatus(WEIR, "publisher", "running");
            assertThat(WEIR.output()).doesNotContain(Shared.SECRET, "io.vertx", "localhost:" + broker.tlsPort);
            WEIR.activate("stranger", false);
            WEIR.activate("publisher", false);
        }
    }
}
