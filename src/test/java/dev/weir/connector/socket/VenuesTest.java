package dev.weir.connector.socket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.connector.mqtt.MqttSink;
import dev.weir.connector.mqtt.MqttSource;
import dev.weir.connector.sink.DeliveryException;
import dev.weir.connector.sse.SseSink;
import dev.weir.connector.sse.SseSource;
import dev.weir.connector.tcp.TcpSink;
import dev.weir.connector.tcp.TcpSource;
import dev.weir.connector.websocket.WebSocketServerSink;
import dev.weir.connector.websocket.WebSocketServerSource;
import dev.weir.connector.websocket.WebSocketSink;
import dev.weir.connector.websocket.WebSocketSource;
import dev.weir.engine.event.EventException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What all the connectors have in common: where they may connect and listen, and TLS. */
class VenuesTest {
    @RegisterExtension
    final Patchboard board = new Patchboard();

    private final int port = Patchboard.freePort();

    @Test
    void noConnectorReachesARefusedAddress() throws IOException {
        board.environment.put("WEIR_EGRESS_DENY", "loopback");
        try (ServerSocket server = Patchboard.server()) {
            String at = "://localhost:" + server.getLocalPort() + "'";
            String cause = "Weir may not connect to the host: its address is in WEIR_EGRESS_DENY";
            assertThat(List.of(
                            board.sink(TcpSink::new, "type='tcp', url='tcp" + at),
                            board.sink(WebSocketSink::new, "type='websocket', url='ws" + at),
                            board.sink(MqttSink::new, "type='mqtt', topic='t', url='tcp" + at)))
                    .allSatisfy(sink -> assertThat(sink.failure("a"))
                            .isInstanceOf(EventException.class)
                            .hasMessage(cause));
            assertThat(List.of(
                            board.source(SseSource::new, "type='sse', receiver.url='http" + at),
                            board.source(WebSocketSource::new, "type='websocket', url='ws" + at),
                            board.source(MqttSource::new, "type='mqtt', topic='t', url='tcp" + at)))
                    .map(Patchboard.Tap::awaitEnd)
                    .containsOnly(cause);
            server.setSoTimeout(1);
            assertThatThrownBy(server::accept).isInstanceOf(InterruptedIOException.class);
        }
    }

    @Test
    void aPeerThatNeverAnswersIsGivenUpAndItsSocketClosed() throws IOException {
        try (ServerSocket server = Patchboard.server()) {
            String at = "://127.0.0.1:" + server.getLocalPort() + "', connection.timeout='1'";
            assertThat(List.of(
                            board.source(SseSource::new, "type='sse', receiver.url='http" + at),
                            board.source(WebSocketSource::new, "type='websocket', url='ws" + at),
                            board.source(MqttSource::new, "type='mqtt', topic='t', url='tcp" + at)))
                    .map(Patchboard.Tap::awaitEnd)
                    .containsOnly("no answer came within 1000 ms");
            server.setSoTimeout(100);
            List<Socket> accepted = new ArrayList<>();
            assertThatThrownBy(() -> {
                        while (accepted.size() < 4) {
                            accepted.add(server.accept());
                        }
                    })
                    .isInstanceOf(InterruptedIOException.class);
            assertThat(accepted).isNotEmpty();
            for (Socket socket : accepted) {
                try (Patchboard.Peer peer = Patchboard.Peer.of(socket)) {
                    peer.lines().skip(Long.MAX_VALUE);
                    assertThat(peer.hear()).isNull();
                }
            }
        }
    }

    @Test
    void aPortOfAnotherServerInTheSameProcessIsNotShared() {
        Patchboard.result(
                board.vertx.createHttpServer().requestHandler(request -> {}).listen(port, "127.0.0.1"));
        assertThat(board.source(WebSocketServerSource::new, "type='websocket-server', port='" + port + "'")
                        .awaitEnd())
                .startsWith("cannot listen on port " + port + ": address already in use");
    }

    @Test
    void connectorsOnOnePortMustAgreeAndHaveTheirOwnPaths() {
        String options = "type='tcp', port='" + port + "'";
        board.source(TcpSource::new, options).awaitConnected();
        assertThat(board.source(TcpSource::new, options).awaitEnd())
                .endsWith("another connector has the same path on it");
        assertThat(board.source(TcpSource::new, options + ", context='b', host='localhost'")
                        .awaitEnd())
                .endsWith("with another host or other TLS options");
    }

    @Test
    void noPortIsOpenedIfTheSettingsSaySo() {
        board.environment.put("WEIR_SOURCE_PORTS", "false");
        assertThat(board.source(TcpSource::new, "type='tcp', port='" + port + "'")
                        .awaitEnd())
                .endsWith("WEIR_SOURCE_PORTS is false");
    }

    @Test
    void tlsChecksTheServersNameAndTheClientsCertificate() {
        String both = Patchboard.Keys.SERVING + Patchboard.Keys.TRUSTING;
        Patchboard.Tap source = board.source(TcpSource::new, "type='tcp', port='" + port + "'" + both)
                .awaitConnected();
        String named = "type='tcp', sync='true', url='tls://localhost:" + port + "'";
        String numbered = named.replace("localhost", "127.0.0.1") + both;
        assertThat(board.sink(TcpSink::new, named).failure("a"))
                .hasMessage("TLS failed: the certificate is not trusted");
        assertThat(board.sink(TcpSink::new, numbered).failure("b"))
                .hasMessage("TLS failed: the certificate is not valid for this host");
        assertThat(board.sink(TcpSink::new, named + Patchboard.Keys.TRUSTING).failure("c"))
                .isInstanceOf(DeliveryException.class);
        board.sink(TcpSink::new, named + both).send("d");
        board.sink(TcpSink::new, numbered + ", hostname.verification.enabled='false'")
                .send("e");
        source.awaitBodies("d", "e");
    }

    @Test
    void aCertificateForTheAddressDoesNotPassForTheName() {
        String store = "store.path='" + Patchboard.Keys.make("ip:127.0.0.1") + "', ";
        board.source(TcpSource::new, "key" + store + "keystore.password='${secret}', type='tcp', port='" + port + "'")
                .awaitConnected();
        String trusting = "trust" + store + "truststore.password='${secret}', ";
        board.sink(TcpSink::new, trusting + "type='tcp', url='tls://127.0.0.1:" + port + "'")
                .send("a");
        assertThat(board.sink(MqttSink::new, trusting + "type='mqtt', topic='t', url='ssl://localhost:" + port + "'")
                        .failure("a"))
                .hasMessage("TLS failed: the certificate is not valid for this host");
    }

    @Test
    void webSocketsAndEventStreamsShareAPortWithTls() {
        Patchboard.Spout frames = board.sink(
                        WebSocketServerSink::new,
                        "type='websocket-server', wait.for.subscriber='true', port='" + port + "'"
                                + Patchboard.Keys.SERVING)
                .standBy();
        Patchboard.Spout events = board.sink(
                        SseSink::new, "type='sse', server.port='" + port + "'" + Patchboard.Keys.SERVING)
                .standBy();
        String at = "://localhost:" + port;
        assertThat(frames.failure("a")).hasMessage("no subscriber is connected");
        Patchboard.Tap first = board.source(
                        WebSocketSource::new, "type='websocket', url='wss" + at + "'" + Patchboard.Keys.TRUSTING)
                .awaitConnected();
        Patchboard.Tap second = board.source(
                        SseSource::new, "type='sse', receiver.url='https" + at + "/S'" + Patchboard.Keys.TRUSTING)
                .awaitConnected();
        frames.send("b");
        events.send("c");
        first.awaitBodies("b");
        second.awaitBodies("c");
    }

    @Test
    void aStoreThatCannotBeReadIsNamedAsWritten() {
        assertThat(board.source(
                                TcpSource::new,
                                "type='tcp', port='" + port + "', keystore.path='/${secret}', keystore.password='a'")
                        .awaitEnd())
                .isEqualTo("keystore.path '/${secret}' cannot be read: there is no such file");
    }
}
