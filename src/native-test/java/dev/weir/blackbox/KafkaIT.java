package dev.weir.blackbox;

import static dev.weir.blackbox.Artifact.WEIR;
import static dev.weir.testing.Broker.KAFKA;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.testing.Broker;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

/** Kafka's client finds its codecs, its login modules and its assignor by name. */
class KafkaIT {
    @Test
    void messagesGoOutInEveryCompressionAndComeBackToASplitWorkerOverTlsAndSasl() {
        String cluster = "type='kafka', bootstrap.servers='%s', ssl.truststore.certificates='%s', sasl.username='%s'"
                .formatted(KAFKA.sasl, KAFKA.certificate, Broker.USER);
        List<String> codecs = List.of("none", "gzip", "lz4", "snappy", "zstd");
        KAFKA.create("orders", 2);
        WEIR.deploy(
                "kafka-out",
                "CREATE STREAM Orders (customer string, amount int);"
                        + codecs.stream()
                                .map(codec -> """
                        CREATE SINK By_%1$s WITH (%2$s, sasl.password='%3$s', topic='orders', key='{{customer}}',
                            optional.configuration='compression.type:%1$s') (customer string, amount int);
                        INSERT INTO By_%1$s SELECT * FROM Orders;
                        """.formatted(codec, cluster, Broker.ODD_PASSWORD))
                                .collect(joining()));
        WEIR.deploy("kafka-in", """
                @App:instances('2')
                CREATE SOURCE Orders WITH (%s, sasl.mechanism='SCRAM-SHA-512', sasl.password='%s', topic.list='orders',
                    group.id='totals', map.attributes="customer='trp:key'") (customer string, amount int);
                CREATE TABLE KafkaTotals (customer string, total long);
                UPDATE OR INSERT INTO KafkaTotals ON KafkaTotals.customer == customer
                SELECT customer, sum(amount) AS total FROM Orders GROUP BY customer;
                """.formatted(cluster, Broker.PASSWORD));

        WEIR.feed("kafka-out", "Orders", "[{\"customer\":\"a\",\"amount\":1},{\"customer\":\"d\",\"amount\":20}]");

        await().untilAsserted(() -> assertThat(WEIR.query("kafka-in", "FROM KafkaTotals ORDER BY customer"))
                .as(WEIR::output)
                .isEqualTo("[[\"a\",5],[\"d\",100]]"));
        assertThat(KAFKA.read("orders")).map(ConsumerRecord::partition).contains(0, 1);
        Stream.of("kafka-in", "kafka-out")
                .forEach(name -> assertThat(WEIR.activate(name, false).status()).isEqualTo(200));
    }
}
