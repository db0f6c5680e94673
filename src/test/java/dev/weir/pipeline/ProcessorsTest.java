package dev.weir.pipeline;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.weir.connector.sink.DeliveryException;
import dev.weir.connector.sink.Sink;
import dev.weir.engine.event.EventException;
import dev.weir.service.Receiver;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProcessorsTest {
    /** Messages have " | " between them. */
    @ParameterizedTest
    @CsvFileSource(resources = "/pipelines/processors.tsv", delimiter = '\t', quoteCharacter = '§')
    void processorsGive(String processors, String input, @Nullable String expected) {
        try (Rig rig = Rig.of("[" + processors + "]")) {
            assertThat(String.join(" | ", rig.send(input))).isEqualTo(requireNonNullElse(expected, ""));
        }
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/pipelines/conditions.tsv", delimiter = '\t', quoteCharacter = '§')
    void aConditionPassesOneMessageAndNotTheOther(String condition, String passing, String failing) {
        try (Rig rig = Rig.of("[{\"filter_parts\":" + condition + "}]")) {
            assertThat(rig.send(passing)).containsExactly(passing);
            assertThat(rig.send(failing)).isEmpty();
        }
    }

    @Test
    void aLargeBatchKeepsItsOrder() {
        List<String> numbers =
                IntStream.range(0, 20_000).mapToObj(String::valueOf).toList();
        try (Rig rig = Rig.of(
                "[{\"unarchive\":{\"format\":\"lines\"}},{\"try\":[{\"type\":\"noop\"}]},{\"type\":\"catch\"}]")) {
            assertThat(rig.send(String.join("\n", numbers))).isEqualTo(numbers);
        }
    }

    @Test
    void theMostProcessorsFitTheStack() {
        try (Rig rig =
                Rig.of("[{\"try\":[" + String.join(",", Collections.nCopies(199, "{\"type\":\"noop\"}")) + "]}]")) {
            assertThat(rig.send("a")).containsExactly("a");
        }
    }

    @Test
    void contentThatKeepsGrowingFailsAtTheLimit() {
        try (Rig rig = Rig.of("""
                [{"while":{"condition":{"not":{"type":"processor_failed"}},
                  "processors":[{"json":{"operator":"set","value":"${!content}${!content}"}}]}},
                 {"json":{"operator":"set","value":"${!error}"}}]""")) {
            assertThat(rig.send("x".repeat(3 << 20))).singleElement().asString().contains("would be larger than 16 MB");
        }
    }

    @Test
    void aMessageThatBecomesTooMuchIsGivenUp() {
        try (Rig rig = Rig.of("""
                [{"unarchive":{"format":"lines"}},{"json":{"operator":"set","value":"%s"}}]""".formatted("x".repeat(100_000)))) {
            assertThatThrownBy(() -> rig.send("a\n".repeat(400)))
                    .hasCauseInstanceOf(EventException.class)
                    .hasMessageContaining("more than 100000 messages or 32 MB");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"while\":{\"condition\":{\"static\":true}}}",
                "{\"try\":[{\"while\":{\"condition\":{\"static\":true},\"processors\":[{\"while\":{\"condition\":{\"static\":true}}}]}}]}",
                "{\"sleep\":{\"duration\":\"24h\"}}",
                "{\"http\":{\"url\":\"URL\",\"retry_period\":\"1h\"}}"
            })
    void whatWouldNotEndIsStoppedWithNoResult(String endless) throws IOException {
        try (Receiver service = new Receiver();
                Rig rig = Rig.of(("[{\"http\":{\"url\":\"URL\",\"retries\":0}},{\"type\":\"catch\"}," + endless + "]")
                        .replace("URL", service.url()))) {
            service.answer = body -> 500;
            CompletableFuture<List<Sink.Answer>> result = rig.start(new byte[] {'a'});
            await().pollDelay(Duration.ofMillis(20))
                    .atMost(Duration.ofSeconds(60))
                    .until(() -> !service.requests.isEmpty());
            assertThat(result).isNotDone();
            rig.publisher.interrupt();
            assertThatThrownBy(result::join).hasCauseInstanceOf(DeliveryException.class);
        }
    }
}
