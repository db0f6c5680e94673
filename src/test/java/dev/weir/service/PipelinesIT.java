package dev.weir.service;

import static dev.weir.service.Packaged.APPS;
import static dev.weir.service.Shared.WEIR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.service.Packaged.Reply;
import dev.weir.testing.TestDatabase;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class PipelinesIT {
    static final String PIPELINES = "/_api/pipelines";

    static void deploy(Packaged weir, String name, String fields) {
        Reply created = weir.admin("POST", PIPELINES, definition(name, fields));
        assertThat(created.status()).as(created.body()).isEqualTo(201);
        assertThat(activate(weir, name, true)).isEqualTo("running");
    }

    private static String definition(String name, String fields) {
        return "{\"name\":\"" + name + "\"," + fields + "}";
    }

    private static @Nullable Object activate(Packaged weir, String name, boolean active) {
        return weir.admin("PATCH", PIPELINES + "/" + name + "/active?active=" + active, "")
                .get("pipelines[0].status");
    }

    @Test
    void pipelinesAndWorkersKeepToTheirOwnRoutes() {
        String fields = "\"input\":{\"type\":\"http\"},\"output\":{\"type\":\"drop\"}";
        deploy(WEIR, "apartPipe", fields);
        WEIR.deploy("apartWorker", "CREATE STREAM S (n int)");
        assertThat(WEIR.admin("GET", APPS, "").body())
                .contains("\"apartWorker\"")
                .doesNotContain("\"apartPipe\"");
        assertThat(WEIR.admin("GET", PIPELINES, "").body())
                .contains("\"apartPipe\"")
                .doesNotContain("apartWorker");
        assertThat(List.of(
                        WEIR.admin("GET", APPS + "/apartPipe", ""),
                        WEIR.define("PUT", "/apartPipe", "CREATE STREAM S (n int)"),
                        WEIR.activate("apartPipe", false),
                        WEIR.ask("apartPipe", "SELECT * FROM T"),
                        WEIR.admin("POST", APPS + "/http/apartPipe/input", "a"),
                        WEIR.admin("DELETE", APPS + "/apartPipe", "")))
                .extracting(Reply::message)
                .containsOnly("there is no worker named 'apartPipe'");
        assertThat(List.of(
                        WEIR.admin("GET", PIPELINES + "/apartWorker", ""),
                        WEIR.admin("PUT", PIPELINES + "/apartWorker", definition("apartWorker", fields)),
                        WEIR.admin("PATCH", PIPELINES + "/apartWorker/active?active=false", ""),
                        WEIR.admin("DELETE", PIPELINES + "/apartWorker", "")))
                .extracting(Reply::message)
                .containsOnly("there is no pipeline named 'apartWorker'");
        assertThat(WEIR.define("POST", "", definition("other", fields)).message())
                .contains("this is JSON, not Stream QL");
        assertThat(WEIR.define("PUT", "/apartWorker", definition("apartWorker", fields))
                        .status())
                .isEqualTo(422);
        assertThat(WEIR.admin("POST", PIPELINES, "CREATE STREAM S (n int)").message())
                .contains("a pipeline is one JSON object");
        assertThat(WEIR.admin("POST", PIPELINES, definition("apartWorker", fields))
                        .status())
                .isEqualTo(409);
        assertThat(WEIR.call("GET", PIPELINES, "").status()).isEqualTo(401);
    }

    @Test
    void pipelinesReadAndWriteStreamsAndCollections() {
        WEIR.deploy(
                "pipedTo",
                "CREATE STREAM PipedOut (n int, seen string); CREATE TABLE PipedSeen (n int, seen string); INSERT INTO PipedSeen FROM PipedOut");
        deploy(WEIR, "watchPipe", """
                "input":{"database":{"collection":"PipedDocs"}},
                "pipeline":{"processors":[{"json":{"operator":"set","path":"seen","value":"${!metadata:op}"}}]},
                "output":{"stream":{"stream":"PipedOut"}}""");
        deploy(WEIR, "storePipe", """
                "input":{"stream":{"stream.list":"PipedIn"}},"output":{"database":{"collection":"PipedDocs"}}""");

        StreamClient.publish(WEIR, "PipedIn", "{\"_key\":\"a\",\"n\":1}", "no JSON", "{\"n\":2}");

        await().untilAsserted(() -> assertThat(WEIR.query("pipedTo", "SELECT * FROM PipedSeen ORDER BY n"))
                .isEqualTo("[[1,\"INSERT\"],[2,\"INSERT\"]]"));
        assertThat(WEIR.deadLetters("storePipe", "event.content")).isEqualTo(List.of("no JSON"));
    }

    @Test
    void aVariableWithNoValueRefusesActivation() {
        WEIR.admin("POST", PIPELINES, definition("unsetPipe", """
                "input":{"type":"http","processors":[{"log":{"message":"${absent}"}}]},"output":{"type":"log"}"""));
        assertThat(WEIR.admin("PATCH", PIPELINES + "/unsetPipe/active?active=true", "")
                        .message())
                .contains("${absent} has no value here");
    }

    @Test
    void anOutputGetsTheErrorAndWhatItRefusesIsADeadLetter() throws IOException {
        try (Receiver receiver = new Receiver()) {
            deploy(WEIR, "refusedPipe", """
                    "input":{"type":"http"},
                    "pipeline":{"processors":[{"json":{"operator":"select","path":"a"}}]},
                    "output":{"http_client":{"url":"%s/${!metadata:X-Shop}","retry.attempts":1,
                      "headers":{"X-Error":"${!error}","X-Token":"${token}"}}}""".formatted(receiver.url()));
            receiver.answer = body -> 400;
            assertThat(WEIR.post("/refusedPipe/input", "{ \"b\": 1 }", "X-Shop", "a/b")
                            .status())
                    .isEqualTo(202);
            await().until(() ->
                    WEIR.deadLetters("refusedPipe", "event.error").equals(List.of("the message has no field 'a'")));
            receiver.answer = body -> 204;
            WEIR.admin("POST", "/_weir/workers/refusedPipe/dead-letters/replay", "");
            await().until(() -> receiver.accepted().equals(List.of("{ \"b\": 1 }")));
            assertThat(receiver.requests).allSatisfy(request -> {
                assertThat(request.target()).isEqualTo("/a%2Fb");
                assertThat(request.headers().getFirst("X-Error")).isEqualTo("the message has no field 'a'");
                assertThat(request.headers().getFirst("X-Token")).isEqualTo(Shared.SECRET);
            });
            assertThat(WEIR.admin("GET", PIPELINES + "/refusedPipe", "").body()).doesNotContain(Shared.SECRET);
            assertThat(WEIR.call("GET", "/q/metrics", "").body())
                    .containsPattern("weir_dead_letters_total\\{worker=\"refusedPipe\",?} 1.0");
        }
    }

    @Test
    void anEndlessLoopBlocksOnlyItsOwnPipelineAndLosesNothingWhenStopped() throws IOException {
        try (Receiver receiver = new Receiver()) {
            String fields = """
                    "input":{"type":"http"},
                    "pipeline":{"processors":[{"while":{"max_loops":%d,"condition":{"text":{"arg":"stuck"}}}}]},
                    "output":{"http":{"url":"%s"}}""";
            deploy(WEIR, "loopingPipe", fields.formatted(0, receiver.url()));
            deploy(WEIR, "besidePipe", fields.formatted(0, receiver.url()));
            WEIR.post("/loopingPipe/input", "stuck");
            WEIR.post("/loopingPipe/input", "behind");
            await().until(() ->
                    WEIR.output().contains("loopingPipe : a while processor has held a message for 1024 turns"));
            WEIR.post("/besidePipe/input", "free");
            await().until(() -> receiver.accepted().equals(List.of("free")));
            assertThat(activate(WEIR, "loopingPipe", false)).isEqualTo("inactive");
            WEIR.admin(
                    "PUT", PIPELINES + "/loopingPipe", definition("loopingPipe", fields.formatted(3, receiver.url())));
            activate(WEIR, "loopingPipe", true);
            await().until(() -> receiver.accepted().equals(List.of("free", "stuck", "behind")));
            assertThat(WEIR.deadLetters("loopingPipe", "cause")).isEmpty();
        }
    }

    @Test
    @Tag("long")
    void theHttpProcessorIsUnderTheRulesOnDestinations() throws IOException {
        TestDatabase database = TestDatabase.create();
        try (Receiver denied = new Receiver();
                Packaged weir = Packaged.serve(
                        Map.of("WEIR_DB_URL", database.setting(database.port()), "WEIR_EGRESS_DENY", "127.0.0.0/8"))) {
            deploy(weir, "guarded", """
                    "input":{"type":"http"},"output":{"type":"drop"},
                    "pipeline":{"processors":[{"http":{"url":"${!content}"}},{"log":{"message":"${!error}"}}]}""");
            weir.post("/guarded/input", denied.url());
            await().until(() -> weir.output().contains("guarded : Weir may not connect to the host"));
            assertThat(denied.requests).isEmpty();
        }
    }

    @Test
    void aServiceAnswersWithTheProcessedMessage() {
        deploy(WEIR, "answeringPipe", """
                "input":{"http-service":{"source.id":"s"}},
                "pipeline":{"processors":[{"json":{"operator":"set","path":"ok","value":true}}]},
                "output":{"http-service-response":{"source.id":"s","message.id":"${!metadata:messageId}"}}""");
        assertThat(WEIR.post("/answeringPipe/input", "{}").body()).isEqualTo("{\"ok\":true}");
    }
}
