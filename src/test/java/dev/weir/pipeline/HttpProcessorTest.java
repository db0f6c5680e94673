package dev.weir.pipeline;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.format.RawMessage;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerRequest;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class HttpProcessorTest {
    private static final String SHOW_STATUS = """
            {"json":{"operator":"set","value":"${!content} ${!metadata:http_status_code} ${!metadata:x-trace}"}}""";

    private final List<HttpServerRequest> requests = new CopyOnWriteArrayList<>();
    private final Deque<Integer> statuses = new ArrayDeque<>();

    /** It answers with the request's body, under the next status. */
    private final HttpServer echo = Rig.VERTX
            .createHttpServer()
            .requestHandler(request -> request.body().onSuccess(body -> {
                requests.add(request);
                request.response()
                        .setStatusCode(requireNonNullElse(statuses.poll(), 200))
                        .putHeader("X-Trace", "t1")
                        .end(body);
            }))
            .listen(0, "127.0.0.1")
            .toCompletionStage()
            .toCompletableFuture()
            .join();

    @AfterEach
    void stopServer() {
        echo.close();
    }

    @Test
    void bytesThatAreNoTextGoAndComeBackWhole() {
        byte[] content = {(byte) 0xFF, 0, (byte) 0xC3, '\r', '\n'};
        try (Rig rig = Rig.of("[" + call("", "") + "]")) {
            assertThat(RawMessage.of(rig.start(content).join().get(0).events().get(0))
                            .content())
                    .isEqualTo(content);
        }
    }

    @Test
    void functionsAreEscapedForTheirPlace() {
        String options = """
                ,"verb":"PUT","headers":{"X-Who":"${!json_field:who}"},"basic_auth":{"username":"u","password":"${secret}"}""";
        send(call("/a/${!json_field:who}?q=${!json_field:who}", options), "{\"who\":\"x/y&z','B:1\"}");
        assertThat(requests).singleElement().satisfies(request -> {
            assertThat(request.method().name()).isEqualTo("PUT");
            assertThat(request.uri()).isEqualTo("/a/x%2Fy%26z%27%2C%27B%3A1?q=x%2Fy%26z%27%2C%27B%3A1");
            assertThat(request.getHeader("X-Who")).isEqualTo("x/y&z','B:1");
            assertThat(request.getHeader("Authorization")).isEqualTo("Basic dTpzM2NyZXQ=");
        });
    }

    @Test
    void aValueThatNoHeaderCanCarryFailsItsMessage() {
        assertThat(send(call("", ",\"headers\":{\"X\":\"${!content}\"}"), "a\nB: 1"))
                .endsWith("! the header X cannot hold a line break or a control character");
        assertThat(requests).isEmpty();
    }

    @Test
    void retriesRepeatTheKeyUntilOneSucceeds() {
        statuses.addAll(List.of(500, 429, 404));
        assertThat(send(call("", ",\"copy_response_headers\":true") + "," + SHOW_STATUS, "a"))
                .isEqualTo("\"a 200 t1\"");
        assertThat(keys()).hasSize(4).containsOnly(keys().get(0));
    }

    @Test
    void whenRetriesRunOutTheMessageHasTheLastStatus() {
        statuses.addAll(List.of(500, 503));
        assertThat(send(call("", ",\"retries\":1") + "," + SHOW_STATUS, "a"))
                .isEqualTo("\"a 503 \" ! the destination answered 503");
    }

    @Test
    void someStatusesAreNotRetriedAndSomeSucceed() {
        statuses.addAll(List.of(410, 404));
        assertThat(send(call("", ",\"drop_on\":[410]"), "a")).isEqualTo("a ! the destination answered 410");
        assertThat(send(call("", ",\"successful_on\":[404]"), "a")).isEqualTo("a");
        assertThat(requests).hasSize(2);
    }

    @Test
    void eachRequestHasItsOwnKeyWhichASecondRunRepeats() {
        String processors = """
                {"unarchive":{"format":"lines"}},%s,
                {"while":{"condition":{"static":true},"max_loops":2,"processors":[%s]}}""".formatted(call("", ""), call("", ""));
        send(processors, "a\na");
        send(processors, "a\na");
        assertThat(keys().subList(0, 6)).doesNotHaveDuplicates().isEqualTo(keys().subList(6, 12));
    }

    @Test
    void aConnectionThatFailsLeavesTheMessageAsItWas() {
        String call = call("", ",\"retries\":1");
        echo.close().toCompletionStage().toCompletableFuture().join();
        assertThat(send(call, "a")).isEqualTo("a ! the connection was refused");
    }

    private String call(String path, String options) {
        return "{\"http\":{\"request\":{\"url\":\"http://127.0.0.1:" + echo.actualPort() + path
                + "\",\"retry_period\":\"1ms\"" + options + "}}}";
    }

    private List<String> keys() {
        return requests.stream()
                .map(request -> request.getHeader("Idempotency-Key"))
                .toList();
    }

    private static String send(String processors, String content) {
        try (Rig rig = Rig.of("[" + processors + "]")) {
            return String.join(" | ", rig.send(content));
        }
    }
}
