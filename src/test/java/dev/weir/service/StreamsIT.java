package dev.weir.service;

import static dev.weir.service.Shared.DATABASE;
import static dev.weir.service.Shared.WEIR;
import static dev.weir.service.StreamClient.STREAMS;
import static dev.weir.service.StreamClient.createStream;
import static dev.weir.service.StreamClient.open;
import static dev.weir.service.StreamClient.payload;
import static dev.weir.service.StreamClient.publish;
import static dev.weir.service.StreamClient.refusal;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The routes and the WebSockets of streams. */
class StreamsIT {
    private static Object report(String stream, String path) {
        return requireNonNull(
                WEIR.admin("GET", STREAMS + "/" + stream + "/stats", "").get("details." + path));
    }

    private static void awaitReport(String stream, String path, Object value) {
        await().atMost(Duration.ofSeconds(20))
                .untilAsserted(() -> assertThat(report(stream, path)).isEqualTo(value));
    }

    @Test
    void aStreamIsCreatedListedAndDeleted() {
        String odd = "/it's%20%22odd%22";
        assertThat(WEIR.admin("POST", STREAMS + odd + "?global=true", "").body())
                .isEqualTo("{\"code\":200,\"error\":false,\"result\":{\"stream-id\":\"c8globals.it's \\\"odd\\\"\"}}");
        assertThat(WEIR.admin("POST", "/_fabric/_system/streams" + odd + "?global=true", "")
                        .status())
                .isEqualTo(409);
        assertThat(WEIR.admin("GET", STREAMS + "?global=true", "")
                        .get("result[*].topic")
                        .toString())
                .contains("c8globals.it's \"odd\"");
        assertThat(WEIR.admin("GET", STREAMS + "?global=false", "").body()).doesNotContain("odd");
        assertThat(WEIR.admin("POST", STREAMS + odd + "/publish", "1").message())
                .isEqualTo("there is no stream named 'c8locals.it's \"odd\"'");
        assertThat(WEIR.admin("POST", STREAMS + odd + "/publish?global=true", "x".repeat(1 << 20))
                        .status())
                .isEqualTo(413);
        assertThat(WEIR.admin("POST", STREAMS + "/a%00b", "").message()).contains("no control character");
        assertThat(WEIR.call("GET", STREAMS, "").status()).isEqualTo(401);
        assertThat(WEIR.admin("DELETE", STREAMS + odd + "?global=true", "").status())
                .isEqualTo(200);
        assertThat(WEIR.admin("GET", STREAMS + odd + "/stats?global=true", "").status())
                .isEqualTo(404);
    }

    @Test
    void aMessageArrivesWithAllThatItsProducerGaveIt() {
        String stream = createStream(WEIR, "whole");
        try (StreamClient consumer = open(WEIR, "consumer", stream + "/s");
                StreamClient producer = open(WEIR, "producer", stream + "?producerName=till")) {
            producer.send(Map.of(
                    "payload",
                    "AP8=",
                    "key",
                    "k\0",
                    "properties",
                    Map.of("a", "é"),
                    "eventTime",
                    1000,
                    "context",
                    "c"));
            producer.send(Map.of("payload", "not base64!", "context", "d"));
            producer.send(Map.of("payload", "", "deliverAt", 5));
            producer.send("{");
            producer.produce("x".repeat(1_000_000));
            List<Map<?, ?>> answers = producer.take(5);
            assertThat(answers.get(0))
                    .isEqualTo(Map.of("result", "ok", "messageId", "1", "sequenceId", 1, "context", "c"));
            assertThat(answers.get(1))
                    .isEqualTo(Map.of(
                            "result", "send-error:400", "errorMsg", "'payload' must be in Base64", "context", "d"));
            assertThat((String) answers.get(2).get("errorMsg")).startsWith("a message has no field 'deliverAt'");
            assertThat((String) answers.get(3).get("errorMsg")).startsWith("malformed JSON");
            assertThat(answers.get(4).get("messageId")).isEqualTo("2");

            Map<Object, Object> frame = new HashMap<>(consumer.next());
            assertThat(Instant.parse((String) frame.remove("publishTime")))
                    .isBetween(Instant.now().minusSeconds(60), Instant.now());
            assertThat(frame)
                    .isEqualTo(Map.of(
                            "messageId",
                            "1",
                            "sequenceId",
                            1,
                            "payload",
                            "AP8=",
                            "key",
                            "k\0",
                            "properties",
                            Map.of("a", "é"),
                            "eventTime",
                            "1970-01-01T00:00:01Z",
                            "producerName",
                            "till",
                            "redeliveryCount",
                            0));
            assertThat(payload(consumer.next())).hasSize(1_000_000);
        }
    }

    @Test
    void aConsumerResumesAfterACutWithWhatItHasNotAcknowledged() {
        String stream = createStream(WEIR, "resumed");
        StreamClient first = open(WEIR, "consumer", stream + "/s?receiverQueueSize=3");
        publish(WEIR, stream, "a", "b", "c", "d", "e");
        first.acknowledge(first.take(3).get(1));
        assertThat(first.payloads(1)).containsExactly("d");
        assertThat(report(stream, "subscriptions.s.unackedMessages")).isEqualTo(3);
        first.cut();
        try (StreamClient second = open(WEIR, "consumer", stream + "/s")) {
            List<Map<?, ?>> frames = second.take(4);
            assertThat(frames.stream().map(frame -> payload(frame) + frame.get("redeliveryCount")))
                    .containsExactly("a1", "c1", "d1", "e0");
            second.send(Map.of("type", "cumulativeAcknowledge", "messageId", "4"));
            awaitReport(stream, "subscriptions.s.msgBacklog", 1);
        }
    }

    @Test
    void anExclusiveConsumerShutsOutAllButItsNamesake() {
        String target = createStream(WEIR, "exclusive") + "/s?consumerName=";
        try (StreamClient first = open(WEIR, "consumer", target + "a")) {
            assertThat(refusal(() -> open(WEIR, "consumer", target + "b")))
                    .startsWith("409")
                    .contains("has an exclusive consumer");
            try (StreamClient again = open(WEIR, "consumer", target + "a")) {
                assertThat(first.awaitEnd()).contains("another consumer has taken this one's place");
                publish(WEIR, "exclusive", "m");
                assertThat(again.payloads(1)).containsExactly("m");
            }
        }
    }

    @Test
    void sharedConsumersGetEachMessageOnceBetweenThem() {
        String stream = createStream(WEIR, "shared");
        String target = stream + "/s?subscriptionType=Shared&receiverQueueSize=150";
        try (StreamClient one = open(WEIR, "consumer", target);
                StreamClient other = open(WEIR, "consumer", target);
                StreamClient producer = open(WEIR, "producer", stream)) {
            List<String> sent =
                    IntStream.range(0, 300).mapToObj(String::valueOf).toList();
            sent.forEach(producer::produce);
            assertThat(producer.take(300).stream().map(answer -> (Integer) answer.get("sequenceId")))
                    .isSorted()
                    .doesNotHaveDuplicates();
            assertThat(Stream.concat(one.payloads(150).stream(), other.payloads(150).stream()))
                    .containsExactlyInAnyOrderElementsOf(sent);
            one.send(Map.of("type", "cumulativeAcknowledge", "messageId", "300"));
            assertThat(one.awaitEnd()).isEqualTo("1008 a shared subscription takes no cumulative acknowledgement");
        }
    }

    @Test
    void aStandbyTakesOverWhenThePrimaryGoes() {
        String target = createStream(WEIR, "failover") + "/s?subscriptionType=Failover";
        StreamClient primary = open(WEIR, "consumer", target);
        try (StreamClient standby = open(WEIR, "consumer", target)) {
            publish(WEIR, "failover", "a", "b");
            primary.acknowledge(primary.take(2).get(0));
            assertThat(standby.waiting()).isZero();
            primary.close();
            assertThat(standby.payloads(1)).containsExactly("b");
        }
    }

    @Test
    void aMessageComesAgainWhenItIsRefusedOrOverdue() {
        String stream = createStream(WEIR, "again");
        try (StreamClient refuser = open(WEIR, "consumer", stream + "/r?negativeAckRedeliveryDelay=50");
                StreamClient dawdler = open(WEIR, "consumer", stream + "/d?ackTimeoutMillis=100")) {
            publish(WEIR, stream, "m");
            refuser.send(Map.of(
                    "type",
                    "negativeAcknowledge",
                    "messageId",
                    requireNonNull(refuser.next().get("messageId"))));
            assertThat(refuser.next().get("redeliveryCount")).isEqualTo(1);
            assertThat(dawdler.take(3).stream().map(frame -> (Integer) frame.get("redeliveryCount")))
                    .containsExactly(0, 1, 2);
        }
    }

    @Test
    void aConsumerThatPullsGetsWhatItPermits() {
        String stream = createStream(WEIR, "pulled");
        publish(WEIR, stream, "a", "b", "c");
        try (StreamClient consumer =
                open(WEIR, "consumer", stream + "/s?pullMode=true&subscriptionInitialPosition=Earliest")) {
            consumer.send(Map.of("type", "permit", "permitMessages", 2));
            assertThat(consumer.payloads(2)).containsExactly("a", "b");
            assertThat(report(stream, "subscriptions.s.unackedMessages")).isEqualTo(2);
        }
    }

    @Test
    void aReaderStartsWhereItSaysAndEndsWithItsStream() {
        String stream = createStream(WEIR, "read");
        publish(WEIR, stream, "a", "b");
        try (StreamClient earliest = open(WEIR, "reader", stream + "?messageId=earliest");
                StreamClient after = open(WEIR, "reader", stream + "?messageId=1");
                StreamClient latest = open(WEIR, "reader", stream)) {
            publish(WEIR, stream, "c");
            assertThat(earliest.payloads(3)).containsExactly("a", "b", "c");
            assertThat(after.payloads(2)).containsExactly("b", "c");
            assertThat(latest.payloads(1)).containsExactly("c");
            WEIR.admin("DELETE", STREAMS + "/" + stream, "");
            assertThat(latest.awaitEnd()).isEqualTo("1000 the stream was deleted");
        }
    }

    @Test
    void aPasswordOpensOneSocket() {
        String stream = createStream(WEIR, "guarded");
        assertThat(WEIR.post("/apid/otp", "").status()).isEqualTo(401);
        String target = stream + "?otp=" + WEIR.admin("POST", "/apid/otp", "").get("otp");
        assertThat(refusal(() -> new StreamClient(WEIR, "reader", target))).isEqualTo("accepted");
        assertThat(refusal(() -> new StreamClient(WEIR, "reader", target)))
                .startsWith("401")
                .contains("wrong, used or expired");
        assertThat(refusal(() -> new StreamClient(WEIR, "producer", stream))).startsWith("401");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            producer | c8locals.absent                         | 404 | there is no stream named 'c8locals.absent'
            consumer | absent/s                                | 404 | there is no stream named 'absent'
            consumer | c8locals.x                              | 404 | /SUBSCRIPTION
            consumer | c8locals.x/s?subscriptionType=Key_Shared | 400 | must be one of Exclusive, Shared, Failover
            consumer | c8locals.x/s?deadLetterTopic=t          | 400 | has no parameter 'deadLetterTopic'
            consumer | c8locals.x/s?receiverQueueSize=10001    | 400 | from 0 to 10000
            consumer | c8locals.x/worker:w:S                   | 409 | belong to workers
            reader   | c8locals.x?messageId=soon               | 400 | must be the id of a message
            """)
    void aRefusedSocketIsToldWhy(String role, String target, String status, String cause) {
        assertThat(refusal(() -> open(WEIR, role, target))).startsWith(status).contains(cause);
    }

    @Test
    void backlogsAreCountedExpiredAndDeleted() {
        String stream = createStream(WEIR, "managed");
        String routes = STREAMS + "/" + stream;
        open(WEIR, "consumer", stream + "/absentee").close();
        try (StreamClient consumer = open(WEIR, "consumer", stream + "/present")) {
            publish(WEIR, stream, "a", "b", "c");
            consumer.take(3);
            assertThat((String) WEIR.admin("GET", routes + "/backlog", "").get("result"))
                    .contains("\"messageBacklog\":6");
            assertThat(WEIR.admin("GET", routes + "/subscriptions", "").get("result"))
                    .isEqualTo("[\"absentee\",\"present\"]");
            assertThat(WEIR.admin("POST", routes + "/expiry/3600", "").get("details.expired"))
                    .isEqualTo(0);
            assertThat(WEIR.admin("POST", STREAMS + "/clearbacklog/absentee", "")
                            .get("details.expired"))
                    .isEqualTo(3);
            DATABASE.sql("UPDATE weir.log_entry SET at = 0 FROM weir.stream WHERE id = log_id AND name = '" + stream
                    + "' AND position < 3");
            assertThat(WEIR.admin("POST", routes + "/expiry/3600", "").get("details.expired"))
                    .isEqualTo(2);
            assertThat(report(stream, "subscriptions.present.msgBacklog")).isEqualTo(1);

            assertThat(WEIR.admin("DELETE", routes + "/subscriptions/present", "")
                            .status())
                    .isEqualTo(412);
            assertThat(WEIR.admin("DELETE", STREAMS + "/subscription/absentee", "")
                            .status())
                    .isEqualTo(200);
            assertThat(WEIR.admin("DELETE", routes + "/subscriptions/absentee", "")
                            .status())
                    .isEqualTo(404);
            assertThat(WEIR.admin("DELETE", routes, "").status()).isEqualTo(412);
            assertThat(WEIR.admin("DELETE", routes + "?force=true", "").status())
                    .isEqualTo(200);
            assertThat(consumer.awaitEnd()).contains("the subscription was deleted");
        }
    }

    @Test
    void theTimeToLiveIsSetForGlobalAndLocalStreamsApart() {
        assertThat(WEIR.admin("POST", STREAMS + "/ttl/0", "").status()).isEqualTo(400);
        assertThat(WEIR.admin("POST", STREAMS + "/ttl/7200?global=true", "").status())
                .isEqualTo(200);
        assertThat(WEIR.admin("GET", STREAMS + "/ttl?global=true", "").get("result"))
                .isEqualTo("7200");
        assertThat(WEIR.admin("GET", STREAMS + "/ttl", "").get("result")).isEqualTo("259200");
    }
}
