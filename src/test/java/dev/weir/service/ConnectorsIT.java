package dev.weir.service;

import static dev.weir.service.Shared.WEIR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.connector.socket.Patchboard;
import dev.weir.connector.socket.Patchboard.Peer;
import java.io.IOException;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Sources and sinks that keep a socket, with the runtime and the database behind them. */
class ConnectorsIT {
    static void awaitStatus(Packaged weir, String worker, String status) {
        await().untilAsserted(() -> assertThat((String)
                        weir.admin("GET", Packaged.APPS + "/" + worker, "").get("streamApps[0].status"))
                .matches(status));
    }

    @Test
    void aTcpSourceCommitsEventsAndDeadLettersAndGivesUpItsPort() throws IOException {
        int port = Packaged.freePort();
        WEIR.deploy(
                "lines",
                "CREATE SOURCE S WITH (type='tcp', port='" + port + "') (n int); CREATE TABLE Lines (n int) AS FROM S");
        await().until(() -> Packaged.isListening(port));
        try (Peer client = Peer.connect(port)) {
            client.say("WEIR / sync\n{\"n\":1}\n{\"n\":\"x\"}\n{\"n\":2}\n");
            assertThat(client.lines().lines().limit(4)).containsExactly("ok", "ok", "ok", "ok");
            assertThat(WEIR.deadLetters("lines", "cause"))
                    .singleElement()
                    .asString()
                    .contains("'n'");
            await().untilAsserted(
                            () -> assertThat(WEIR.query("lines", "FROM Lines")).isEqualTo("[[1],[2]]"));
            WEIR.activate("lines", false);
            assertThat(client.hear()).isNull();
        }
        await().until(() -> !Packaged.isListening(port));
    }

    @Test
    @Tag("long")
    void aSubscriberThatDoesNotReadIsDroppedAndTheOthersMissNothing() throws IOException {
        int port = Packaged.freePort();
        WEIR.deploy("loud", "CREATE SINK Out WITH (type='sse-server', server.port='" + port + "') (s string)");
        await().until(() -> Packaged.isListening(port));
        String request = "GET /Out HTTP/1.1\r\nHost: localhost\r\n\r\n";
        try (Peer deaf = Peer.connect(port);
                Peer keen = Peer.connect(port)) {
            assertThat(List.of(deaf.say(request).hear(), keen.say(request).hear()))
                    .containsOnly("HTTP/1.1 200 OK");
            CompletableFuture<Long> heard = CompletableFuture.supplyAsync(() -> keen.lines()
                    .lines()
                    .filter(line -> line.startsWith("id: "))
                    .limit(24)
                    .distinct()
                    .count());
            for (int n = 0; n < 24; n++) {
                WEIR.feed("loud", "Out", "{\"s\":\"" + "a".repeat(1_000_000) + "\"}");
            }
            assertThat(heard.join()).isEqualTo(24);
            assertThat(deaf.lines()
                            .lines()
                            .filter(line -> line.startsWith("id: "))
                            .count())
                    .isLessThan(24);
        }
        WEIR.activate("loud", false);
    }

    @Test
    void aBrokenConnectorShowsInItsStatusAloneAndAnIdOutlivesItsWorkersRun() throws IOException {
        int port;
        try (ServerSocket squatter = Patchboard.server()) {
            port = squatter.getLocalPort();
            WEIR.deploy("teller", "CREATE SINK Out WITH (type='sse-server', server.port='" + port + "') (n int)");
            WEIR.deploy(
                    "hearer",
                    "CREATE SOURCE S WITH (type='sse', receiver.url='http://127.0.0.1:" + port
                            + "/Out?key=${token}') (n int); CREATE TABLE Heard (n int) AS FROM S");
            Peer.of(squatter.accept())
                    .say("HTTP/1.1 401 " + Shared.SECRET + "\r\nContent-Length: 0\r\n\r\n")
                    .close();
            awaitStatus(
                    WEIR, "teller", "degraded: sink Out: cannot listen on port " + port + ": address already in use.*");
            awaitStatus(WEIR, "hearer", "degraded: source S: the .*");
            assertThat(WEIR.call("GET", "/q/health", "").status()).isEqualTo(200);
        }
        awaitStatus(WEIR, "teller", "running");
        awaitStatus(WEIR, "hearer", "running");
        WEIR.feed("teller", "Out", "{\"n\":1}");
        await().untilAsserted(
                        () -> assertThat(WEIR.query("hearer", "FROM Heard")).isEqualTo("[[1]]"));
        WEIR.activate("hearer", false);
        WEIR.feed("teller", "Out", "{\"n\":2}");
        WEIR.activate("hearer", true);
        await().untilAsserted(
                        () -> assertThat(WEIR.query("hearer", "FROM Heard")).isEqualTo("[[1],[2]]"));
        assertThat(WEIR.output()).doesNotContain(Shared.SECRET);
        WEIR.activate("hearer", false);
        WEIR.activate("teller", false);
    }
}
