package dev.weir.service;

import static dev.weir.service.KafkaSourceIT.status;
import static dev.weir.service.Shared.WEIR;
import static dev.weir.testing.Broker.KAFKA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.testing.Broker;
import dev.weir.testing.Scratch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("long")
class KafkaSinkIT {
    private static String sink(String options, String attributes) {
        return "CREATE SINK Out WITH (type='kafka', bootstrap.servers='" + KAFKA.plain + "', " + options + ") ("
                + attributes + ");";
    }

    @AfterEach
    void deletedWorkersLeaveNoThreads() {
        Stream.of("routed", "relay", "echo").forEach(name -> WEIR.admin("DELETE", Packaged.APPS + "/" + name, ""));
        awaitNoClientThreads();
    }

    static void awaitNoClientThreads() {
        Path threads = Path.of("/proc/" + WEIR.pid() + "/task");
        if (Files.exists(threads)) {
            await().untilAsserted(() -> assertThat(Scratch.shell(threads, "cat */comm 2>/dev/null || true"))
                    .contains("vert.x")
                    .doesNotContain("kafka"));
        }
    }

    @Test
    void anEventChoosesItsTopicAndPartitionAndABadOneFailsAlone() {
        KAFKA.create("out-a", 2);
        KAFKA.create("out-b", 1);
        WEIR.deploy(
                "routed",
                sink(
                        "topic='out-{{t}}', partition.no='{{p}}', key='{{k}}', headers=\"'Trace:{{k}}'\", map.payload='{{v}}',"
                                + " optional.configuration='max.request.size:1000,compression.type:lz4,max.block.ms:700'",
                        "t string, p int, k string, v string"));
        String event = "{\"t\":%s,\"p\":%d,\"k\":%s,\"v\":\"%s\"}";
        WEIR.feed(
                "routed",
                "Out",
                List.of(
                                event.formatted("\"a\"", 1, "\"é\"", "1"),
                                event.formatted("\"a\"", 2, "\"k\"", "no partition"),
                                event.formatted("\"a/b\"", 0, "\"k\"", "no name"),
                                event.formatted("null", 0, "\"k\"", "null"),
                                event.formatted("\"a\"", 0, "\"k\"", "x".repeat(2000)),
                                event.formatted("\"c\"", 0, "\"k\"", "no topic"),
                                event.formatted("\"b\"", 0, "null", "2"))
                        .toString());

        await().untilAsserted(() -> assertThat(WEIR.deadLetters("routed", "cause"))
                .containsExactlyInAnyOrder(
                        "the topic has no partition 2",
                        "a topic's name is up to 249 letters, digits, '.', '_' and '-'",
                        "an attribute in the topic is null",
                        "the message is larger than max.request.size, or than the topic allows",
                        "the topic does not exist (attempt 3)"));
        assertThat(KAFKA.read("out-a"))
                .map(record -> record.partition() + " " + record.key() + " " + Broker.header(record, "Trace") + " "
                        + record.value())
                .containsExactly("1 é é 1");
        await().untilAsserted(() -> assertThat(KAFKA.read("out-b"))
                .map(record -> record.key() + " " + record.value())
                .containsExactly("null 2"));
    }

    @Test
    void withTheBrokerStoppedAndRestartedNothingIsLostOrOutOfOrder() {
        KAFKA.create("relayed", 1);
        WEIR.deploy(
                "relay",
                sink(
                        "topic='relayed', map.payload='{{n}}', optional.configuration='request.timeout.ms:1500,max.block.ms:1500'",
                        "n int"));
        WEIR.deploy(
                "echo",
                KafkaSourceIT.worker(
                        "relayed",
                        KAFKA.plain,
                        ", optional.configuration='session.timeout.ms:3000', map.type='csv'",
                        "n int"));
        AtomicInteger sent = new AtomicInteger();
        Runnable sendSome = () -> {
            String events = IntStream.range(0, 50)
                    .mapToObj(i -> "{\"n\":" + sent.getAndIncrement() + "}")
                    .toList()
                    .toString();
            assertThat(WEIR.admin("POST", Packaged.APPS + "/http/relay/Out", events)
                            .status())
                    .isEqualTo(202);
        };
        sendSome.run();
        await().until(() -> KAFKA.read("relayed").size() == 50);
        int logged = WEIR.output().length();

        CompletableFuture<Void> stopped = CompletableFuture.runAsync(KAFKA::stop);
        try {
            IntStream.range(0, 30).forEach(i -> sendSome.run());
            stopped.join();
            IntStream.range(0, 10).forEach(i -> sendSome.run());
            await().until(() -> status(WEIR, "relay").startsWith("degraded: sink Out: ")
                    && status(WEIR, "echo").startsWith("degraded: source S: "));
            assertThat(WEIR.call("GET", "/q/health", "").status()).isEqualTo(200);
        } finally {
            stopped.join();
            KAFKA.start();
        }

        await().until(() -> KAFKA.read("relayed").stream()
                        .map(ConsumerRecord::value)
                        .distinct()
                        .count()
                == sent.get());
        List<ConsumerRecord<String, String>> records = KAFKA.read("relayed");
        assertThat(records.stream()
                        .map(record -> Integer.valueOf(record.value()))
                        .distinct())
                .isEqualTo(IntStream.range(0, sent.get()).boxed().toList());
        assertThat(records.stream()
                        .map(record -> Broker.header(record, "Idempotency-Key"))
                        .distinct())
                .hasSize(sent.get());
        KafkaSourceIT.awaitRows("echo", "SELECT count() AS n FROM relayed", "[[" + records.size() + "]]");
        await().until(() ->
                status(WEIR, "relay").equals("running") && status(WEIR, "echo").equals("running"));
        assertThat(WEIR.deadLetters("relay", "cause")).isEmpty();
        assertThat(WEIR.output().substring(logged).lines()).hasSizeLessThan(15);
    }
}
