package dev.weir.connector.tcp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.weir.connector.sink.DeliveryException;
import dev.weir.connector.socket.Patchboard;
import dev.weir.connector.socket.Patchboard.Peer;
import dev.weir.connector.socket.Patchboard.Spout;
import dev.weir.connector.socket.Patchboard.Tap;
import dev.weir.engine.event.EventException;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class TcpTest {
    @RegisterExtension
    final Patchboard board = new Patchboard();

    private final int port = Patchboard.freePort();

    private Tap source(String options) {
        return board.source(TcpSource::new, "type='tcp', port='" + port + "'" + options)
                .awaitConnected();
    }

    private Spout sink(int to, String context, String options) {
        return board.sink(TcpSink::new, "type='tcp', url='tcp://127.0.0.1:" + to + context + "'" + options);
    }

    @Test
    void messagesComeOutTheSameWhereverTheChunksEnd() {
        Random random = new Random(1);
        for (Framing framing : Framing.values()) {
            List<String> sent = IntStream.range(0, 300)
                    .mapToObj(n -> "é".repeat(1 + random.nextInt(20)))
                    .toList();
            Buffer all = Buffer.buffer();
            sent.forEach(message -> all.appendBuffer(framing.frame(message.getBytes(UTF_8))));
            List<String> read = new ArrayList<>();
            Splitter splitter = new Splitter(framing, 40, message -> read.add(new String(message, UTF_8)));
            int start = 0;
            while (start < all.length()) {
                int end = Math.min(all.length(), start + random.nextInt(90));
                assertThat(splitter.accept(all.getBuffer(start, end))).isTrue();
                start = end;
            }
            assertThat(splitter.accept(framing.frame("a".repeat(41).getBytes(UTF_8))))
                    .isFalse();
            assertThat(read).isEqualTo(sent);
        }
    }

    @Test
    void aPlainClientSendsLinesAndTheLastNeedsNoBreak() throws IOException {
        Tap source = source("");
        try (Peer client = Peer.connect(port)) {
            client.say("a\r\n\nWEIR /b\nc");
        }
        source.awaitBodies("a", "WEIR /b", "c");
        assertThat(source.messages.get(0).properties()).isEqualTo(Map.of("address", "127.0.0.1"));
    }

    @Test
    void onlyWhatIsCommittedIsAcknowledgedAndTheRestShareTheNextCommit() throws IOException {
        Tap source = source(", context='orders'");
        CompletableFuture<Void> database = source.stall();
        try (Peer client = Peer.connect(port)) {
            assertThat(client.say("WEIR /orders sync\na\n").hear()).isEqualTo("ok");
            source.awaitBodies("a");
            client.say("b\n").say("c\n");
            Patchboard.stays(() -> assertThat(client.lines().ready()).isFalse());
            database.complete(null);
            assertThat(List.of(client.hear(), client.hear(), client.hear())).containsOnly("ok");
            assertThat(source.bodies()).containsExactly("a", "b", "c");
            assertThat(source.commits).hasValue(2);
        }
    }

    @Test
    void aCommitThatFailsIsNotAcknowledgedAndEndsTheSource() throws IOException {
        Tap source = source("");
        source.stall().completeExceptionally(new IllegalStateException("taken over"));
        try (Peer client = Peer.connect(port)) {
            assertThat(client.say("WEIR / sync\na\n").hear()).isEqualTo("ok");
            assertThat(client.hear()).isNull();
        }
        assertThat(source.awaitEnd()).contains("taken over");
    }

    @Test
    void aWaitingCommitHoldsTheSenderBackAndNothingIsLost() throws IOException {
        Tap source = source("");
        CompletableFuture<Void> database = source.stall();
        int lines = 160;
        try (Peer client = Peer.connect(port)) {
            CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> assertThatCode(() -> {
                        for (int n = 0; n < lines; n++) {
                            client.say("a".repeat(100_000) + "\n");
                        }
                    })
                    .doesNotThrowAnyException());
            Patchboard.soon()
                    .during(Duration.ofMillis(300))
                    .until(() -> source.commits.get() == 1 && !sending.isDone());
            database.complete(null);
            Patchboard.result(sending);
        }
        Patchboard.soon().until(() -> source.messages.size() == lines);
        assertThat(source.commits).as("no commit holds much over a megabyte").hasValueGreaterThan(12);
    }

    @Test
    void contextsShareAPortUntilTheLastHasStopped() throws IOException {
        Tap first = source(", context='a'");
        Tap second = source(", context='/b/', framing='length'");
        sink(port, "/a", "").send("1");
        sink(port, "/b", ", framing='length', sync='{{w}}'").send("2\n3", "true");
        first.awaitBodies("1");
        assertThat(second.bodies()).containsExactly("2\n3");
        first.stop();
        Patchboard.soon()
                .untilAsserted(() -> assertThat(sink(port, "/a", "").failure("4"))
                        .hasMessage("the destination answered 'error: no source has this context'"));
        try (Peer client = Peer.connect(port)) {
            assertThat(client.say("WEIR /b\n").hear()).isEqualTo("ok");
            second.stop();
            assertThat(client.hear()).isNull();
        }
        Patchboard.soon()
                .untilAsserted(
                        () -> assertThat(sink(port, "/b", "").failure("5")).hasMessage("the connection was refused"));
    }

    @Test
    void clientsAndMessagesPastTheLimitsAreToldSo() throws IOException {
        Tap source = source(", max.message.size='3', max.connections='1'");
        try (Peer first = Peer.connect(port);
                Peer second = Peer.connect(port)) {
            assertThat(first.say("WEIR / sync\n").hear()).isEqualTo("ok");
            assertThat(second.say("a\n").hear()).contains("max.connections");
            assertThat(first.say("abc\nabcd").hear()).isEqualTo("ok");
            assertThat(first.hear()).contains("max.message.size");
            assertThat(first.hear()).isNull();
        }
        assertThat(sink(port, "", ", sync='true'").failure("a".repeat(500_000)))
                .isInstanceOfSatisfying(
                        DeliveryException.class,
                        failure -> assertThat(failure.isRefusal()).isTrue());
        assertThat(source.bodies()).containsExactly("abc");
    }

    @Test
    void aSinkSendsPlainLinesAndConnectsAgain() throws IOException {
        try (ServerSocket server = Patchboard.server()) {
            Spout sink = sink(server.getLocalPort(), "", "");
            sink.send("a,b\r\n");
            assertThat(sink.failure("a\nb"))
                    .isInstanceOf(EventException.class)
                    .hasMessageContaining("framing='length'");
            try (Peer peer = Peer.of(server.accept())) {
                assertThat(peer.hear()).isEqualTo("a,b");
                peer.socket().shutdownOutput();
                assertThat(peer.hear()).isNull();
            }
            sink.send("c");
            try (Peer peer = Peer.of(server.accept())) {
                sink.publisher().close();
                assertThat(peer.lines().lines()).containsExactly("c");
            }
        }
    }

    @Test
    void aBinaryFormatFollowsItsLength() throws IOException {
        try (ServerSocket server = Patchboard.server()) {
            board.sink(TcpSink::new, "type='tcp', url='tcp://127.0.0.1:" + server.getLocalPort() + "'", true)
                    .send("a\n");
            try (Socket peer = server.accept()) {
                assertThat(peer.getInputStream().readNBytes(6)).containsExactly(0, 0, 0, 2, 'a', '\n');
            }
        }
    }
}
