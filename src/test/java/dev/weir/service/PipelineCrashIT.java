package dev.weir.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.testing.TestDatabase;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("long")
class PipelineCrashIT {
    private static final int MESSAGES = 140;
    private static final String FIELDS = """
            "input":{"type":"http"},
            "pipeline":{"threads":4,"processors":[{"http":{"url":"${service}","timeout":"1m","retries":0}}]},
            "output":{"broker":{"outputs":[
              {"http":{"url":"${receiver}/good"},"processors":[{"filter_parts":{"not":{"type":"processor_failed"}}}]},
              {"http":{"url":"${receiver}/failed"},"processors":[{"filter_parts":{"type":"processor_failed"}}]},
              {"http":{"url":"${receiver}/all"}}]}}""";

    /** An output's key is made when a result is committed, so a result that was committed twice would come under two. */
    @Test
    void eachAcceptedMessageReachesItsOutputsUnderOneKeyAcrossAKill() throws IOException {
        TestDatabase database = TestDatabase.create();
        try (Receiver service = new Receiver();
                Receiver receiver = new Receiver()) {
            Map<String, String> environment = Map.of(
                    "WEIR_DB_URL",
                    database.setting(database.port()),
                    "WEIR_VAR_service",
                    service.url(),
                    "WEIR_VAR_receiver",
                    receiver.url());
            Packaged first = Packaged.serve(environment);
            CompletableFuture<Void> allAccepted = new CompletableFuture<>();
            service.reply = body -> body;
            service.answer = body -> {
                // The kill comes while processors wait for responses, and outputs are delivering.
                allAccepted.join();
                if (body.equals(String.valueOf(MESSAGES / 2))) {
                    first.kill();
                }
                return fails(Integer.parseInt(body)) ? 500 : 200;
            };
            PipelinesIT.deploy(first, "crash", FIELDS);
            IntStream.range(0, MESSAGES)
                    .parallel()
                    .forEach(id -> assertThat(first.post("/crash/input", String.valueOf(id))
                                    .status())
                            .isEqualTo(202));
            allAccepted.complete(null);
            first.awaitExit();
            assertThat(keys(receiver)).hasSizeLessThan(2 * MESSAGES);
            try (Packaged second = Packaged.serve(environment)) {
                await().until(() -> keys(receiver).size() >= 2 * MESSAGES);
                assertThat(keys(receiver).keySet())
                        .containsExactlyInAnyOrderElementsOf(IntStream.range(0, MESSAGES)
                                .boxed()
                                .flatMap(id -> Stream.of("/all " + id, (fails(id) ? "/failed " : "/good ") + id))
                                .toList());
                assertThat(second.deadLetters("crash", "cause")).isEmpty();
            }
            assertThat(service.requests).hasSizeGreaterThan(MESSAGES);
            assertThat(keys(service).values()).hasSize(MESSAGES).allMatch(keys -> keys.size() == 1);
            assertThat(keys(receiver).values()).allMatch(keys -> keys.size() == 1);
        }
    }

    private static boolean fails(int id) {
        return id % 7 == 0;
    }

    /** The keys under which each path got each body. */
    private static Map<String, Set<String>> keys(Receiver receiver) {
        return receiver.requests.stream()
                .collect(Collectors.groupingBy(
                        request -> request.target() + " " + request.body(),
                        Collectors.mapping(Receiver.Request::key, Collectors.toSet())));
    }
}
