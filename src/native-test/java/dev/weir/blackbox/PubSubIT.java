package dev.weir.blackbox;

import static dev.weir.blackbox.Artifact.WEIR;
import static dev.weir.service.StreamClient.STREAMS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.service.StreamClient;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Streams, their WebSockets and their connectors, with every kind of reply. */
class PubSubIT {
    @Test
    void aMessageGoesFromAProducerThroughACollectionToAConsumer() {
        WEIR.deploy(
                "filer",
                "CREATE STREAM Mail (n int); CREATE SINK Filed WITH (type='database', collection='Files') (n int); INSERT INTO Filed FROM Mail");
        WEIR.deploy(
                "crier",
                "CREATE SOURCE Filed WITH (type='database', collection='Files') (n int); CREATE SINK STREAM News (n int); INSERT INTO News FROM Filed");
        try (StreamClient consumer = StreamClient.open(WEIR, "consumer", "c8locals.News/town");
                StreamClient producer = StreamClient.open(WEIR, "producer", "c8locals.Mail")) {
            producer.produce("{\"n\":7}");
            assertThat(producer.next().get("result")).isEqualTo("ok");
            assertThat(consumer.payloads(1)).containsExactly("{\"event\":{\"n\":7}}");
        }
        assertThat(WEIR.admin("GET", STREAMS + "/News/stats", "").get("details.subscriptions.town.msgBacklog"))
                .isEqualTo(1);
        assertThat(WEIR.admin("GET", STREAMS, "").get("result[?(@._key == 'c8locals.News')].local"))
                .isEqualTo(List.of(true));
    }

    @Test
    void aClientIsToldHowToConnect() {
        assertThat((String) WEIR.admin("POST", "/apid/otp", "").get("otp")).matches("\\p{XDigit}{48}");
        assertThat((String) WEIR.admin("GET", "/datacenter/local", "").get("tags.url"))
                .startsWith("127.0.0.1:");
    }
}
