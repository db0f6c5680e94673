package dev.weir.service;

import static dev.weir.service.Shared.WEIR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.engine.event.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SinkIT {
    private Receiver receiver;

    @BeforeEach
    void listen() throws IOException {
        receiver = new Receiver();
    }

    @AfterEach
    void close() {
        receiver.close();
    }

    private String forwarder(String options) {
        return "CREATE SOURCE S WITH (type='http') (n int);" + "CREATE SINK Out WITH (type='http', publisher.url='"
                + receiver.url() + "/${token}', map.payload='{{n}}'" + options + ") (n int) AS FROM S;";
    }

    @Test
    void retriesKeepTheirKeyAndTheOrder() {
        AtomicInteger calls = new AtomicInteger();
        receiver.answer = body -> calls.incrementAndGet() <= 3 ? 503 : 299;
        WEIR.deploy("retried", forwarder(""));
        WEIR.feed("retried", "S", "[{\"n\":1},{\"n\":2},{\"n\":3}]");

        await().untilAsserted(
                        () -> assertThat(receiver.accepted()).as(WEIR::output).hasSize(3));
        assertThat(receiver.requests).extracting(Receiver.Request::body).containsExactly("1", "1", "1", "1", "2", "3");
        assertThat(receiver.requests.stream().map(Receiver.Request::key).distinct())
                .hasSize(3);
    }

    @Test
    void aRefusedEventBecomesADeadLetterAndHoldsUpNoOther() {
        receiver.answer = body -> body.equals("1") ? 422 : 200;
        WEIR.deploy("refused", forwarder(""));
        WEIR.feed("refused", "S", "[{\"n\":1},{\"n\":2}]");

        await().until(() -> receiver.accepted().equals(List.of("2")));
        assertThat(WEIR.deadLetters("refused", "cause")).containsExactly("the destination answered 422 (attempt 3)");
        assertThat(WEIR.deadLetters("refused", "event")).containsExactly(Map.of("n", 1));
    }

    @Test
    void aFailedDeliveryCanFeedTheFaultStreamAndNamesNoSecret() {
        WEIR.deploy(
                "faulty",
                forwarder(", on.error='stream', retry.attempts='2'")
                        + "CREATE TABLE Undelivered (n int, _error object) AS FROM !Out");
        receiver.close();
        WEIR.feed("faulty", "S", "{\"n\":1}");

        await().untilAsserted(() -> assertThat(WEIR.query("faulty", "FROM Undelivered"))
                .isEqualTo("[[1,\"the connection was refused (attempt 2)\"]]"));
        assertThat(WEIR.output()).contains("faulty: sink Out will try again").doesNotContain(Shared.SECRET);
        assertThat(WEIR.admin("GET", Packaged.APPS + "/faulty", "").body()).doesNotContain(Shared.SECRET);
    }

    @Test
    void aDestinationThatNeverAnswersIsGivenUpOn() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            WEIR.deploy(
                    "silent",
                    "CREATE SINK S WITH (type='http', publisher.url='http://127.0.0.1:" + silent.getLocalPort()
                            + "', socket.idle.timeout='200', retry.attempts='1') (n int)");
            WEIR.feed("silent", "S", "{\"n\":1}");
            await().until(() ->
                    WEIR.deadLetters("silent", "cause").equals(List.of("no answer came within 200 ms (attempt 1)")));
        }
    }

    @Test
    void aStuckSinkEndsIn429AndTheBacklogOutlivesAChangeOfSchema() {
        receiver.answer = body -> 503;
        WEIR.deploy("stuck", forwarder(", on.error='wait', retry.attempts='1'"));
        WEIR.feed("stuck", "S", "{\"n\":1}\n".repeat(100));
        assertThat(WEIR.post("/stuck/S", "{\"n\":2}\n".repeat(4999) + "{\"n\":3}")
                        .status())
                .isEqualTo(202);
        Packaged.Reply refused = WEIR.post("/stuck/S", "{\"n\":4}");
        assertThat(refused.status()).isEqualTo(429);
        assertThat(refused.headers().firstValue("Retry-After")).isPresent();

        receiver.answer = body -> 200;
        WEIR.define(
                "PUT",
                "/stuck",
                forwarder("")
                        .replace("(n int);", "(added string, n long);")
                        .replace("(n int) AS FROM S", "(n long) AS SELECT n FROM S[n != 2]"));
        await().until(() -> receiver.accepted().size() == 101);
        assertThat(receiver.accepted()).containsOnly("1", "3").endsWith("3");
        assertThat(WEIR.deadLetters("stuck", "cause")).isEmpty();
    }

    @Test
    void valuesStayTextInUrlsHeadersPayloadsAndTheLog() {
        WEIR.deploy("escaped", """
                @sink(type='http', publisher.url='%s/a/{{v}}?q={{v}}', method='`put`', headers="'X-Value:{{v}}','X-Fixed: 1'",
                    basic.auth.username='u', basic.auth.password='p', @map(type='json', enclosing.element='$.in', @payload('{"v":"<{{v}}>"}')))
                @sink(type='logger', prefix='escaped', @map(type='json', @payload('{{v}}')))
                define stream S (v string);
                """.formatted(receiver.url()));
        WEIR.feed("escaped", "S", Json.text(List.of(Map.of("v", "x\r\nForged: 1"), Map.of("v", "../\"a&b','c:d#"))));

        await().until(() -> receiver.accepted().size() == 1);
        Receiver.Request request = receiver.requests.element();
        String encoded = "..%2F%22a%26b%27%2C%27c%3Ad%23";
        assertThat(request.method() + " " + request.target()).isEqualTo("PUT /a/" + encoded + "?q=" + encoded);
        assertThat(request.headers().getFirst("X-Value")).isEqualTo("../\"a&b','c:d#");
        assertThat(request.headers().getFirst("Authorization")).isEqualTo("Basic dTpw");
        assertThat(request.headers().getFirst("Content-Type")).isEqualTo("application/json");
        assertThat(request.body()).isEqualTo("{\"in\":{\"v\":\"<../\\\"a&b','c:d#>\"}}");
        assertThat(WEIR.deadLetters("escaped", "cause"))
                .containsExactly("the header X-Value cannot hold a line break or a control character");
        await().until(() -> WEIR.output().contains("escaped : x\\u000d\\u000aForged: 1"));
    }
}
