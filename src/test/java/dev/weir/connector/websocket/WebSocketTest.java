package dev.weir.connector.websocket;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.connector.socket.Patchboard;
import dev.weir.connector.socket.Patchboard.Spout;
import dev.weir.connector.socket.Patchboard.Tap;
import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.ServerWebSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Weir's servers meet the JDK's client, and its clients meet Vert.x's server. */
class WebSocketTest {
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    @RegisterExtension
    final Patchboard board = new Patchboard();

    private final int port = Patchboard.freePort();

    private static final class Heard implements WebSocket.Listener {
        final List<String> messages = new CopyOnWriteArrayList<>();
        final CompletableFuture<Integer> closed = new CompletableFuture<>();

        @Override
        public CompletionStage<?> onText(WebSocket socket, CharSequence text, boolean last) {
            return note(socket, text.toString());
        }

        @Override
        public CompletionStage<?> onBinary(WebSocket socket, ByteBuffer bytes, boolean last) {
            return note(socket, "binary " + UTF_8.decode(bytes));
        }

        @Override
        public CompletionStage<?> onPong(WebSocket socket, ByteBuffer bytes) {
            return note(socket, "pong");
        }

        private CompletionStage<?> note(WebSocket socket, String message) {
            messages.add(message);
            socket.request(1);
            return null;
        }

        @Override
        public CompletionStage<?> onClose(WebSocket socket, int code, String reason) {
            closed.complete(code);
            return null;
        }
    }

    private WebSocket connect(WebSocket.Builder builder, String path, Heard heard) {
        return Patchboard.result(builder.buildAsync(URI.create("ws://127.0.0.1:" + port + path), heard));
    }

    private int status(String path, String... headers) {
        WebSocket.Builder builder = HTTP.newWebSocketBuilder();
        for (int i = 0; i < headers.length; i += 2) {
            builder.header(headers[i], headers[i + 1]);
        }
        try {
            connect(builder, path, new Heard());
            return 101;
        } catch (CompletionException refused) {
            return ((WebSocketHandshakeException) refused.getCause())
                    .getResponse()
                    .statusCode();
        }
    }

    private Tap listen(String options) {
        return board.source(WebSocketServerSource::new, "type='websocket-server', port='" + port + "'" + options)
                .awaitConnected();
    }

    private void serve(Handler<ServerWebSocket> handler) {
        Patchboard.result(board.vertx
                .createHttpServer(new HttpServerOptions().addWebSocketSubProtocol("feed"))
                .webSocketHandler(socket -> handler.handle(socket.exceptionHandler(reset -> {})))
                .listen(port, "127.0.0.1"));
    }

    private String client(String options) {
        return "type='websocket', url='ws://127.0.0.1:" + port + "/feed?key=${secret}'" + options;
    }

    @Test
    void aServerJoinsFragmentsAndAnswersACloseOnceAllIsCommitted() {
        Tap source = listen(", sub.protocol='b, c'");
        CompletableFuture<Void> database = source.stall();
        Heard heard = new Heard();
        WebSocket socket = connect(HTTP.newWebSocketBuilder().subprotocols("a", "c", "b"), "/", heard);
        assertThat(socket.getSubprotocol()).isEqualTo("c");
        socket.sendText("é", false)
                .join()
                .sendPing(ByteBuffer.allocate(0))
                .join()
                .sendText("a", true)
                .join();
        socket.sendBinary(UTF_8.encode("b"), true).join().sendClose(1000, "").join();
        Patchboard.stays(() -> assertThat(heard.closed).isNotDone());
        database.complete(null);
        assertThat(Patchboard.result(heard.closed)).isEqualTo(1000);
        assertThat(source.bodies()).containsExactly("éa", "b");
        assertThat(heard.messages).containsExactly("pong");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aMessagePastTheLimitClosesItsConnectionAlone(int fragments) {
        Tap source = listen(", max.message.size='200'");
        Heard heard = new Heard();
        WebSocket socket = connect(HTTP.newWebSocketBuilder(), "/", heard);
        for (int n = 1; n <= fragments; n++) {
            socket.sendText("a".repeat(202 / fragments), n == fragments).join();
        }
        assertThat(Patchboard.result(heard.closed)).isEqualTo(1009);
        connect(HTTP.newWebSocketBuilder(), "/", new Heard())
                .sendText("b".repeat(200), true)
                .join();
        source.awaitBodies("b".repeat(200));
    }

    @Test
    void aServerChecksThePathThePasswordTheOriginAndItsRoom() {
        listen(
                ", path='in', max.connections='2', allowed.origins='https://shop.example', basic.auth.username='u', basic.auth.password='p'");
        assertThat(status("/other")).isEqualTo(404);
        assertThat(status("/in")).isEqualTo(401);
        assertThat(status("/in", "Authorization", "Basic dTpx")).isEqualTo(401);
        assertThat(status("/in", "Authorization", "Basic dTpw", "Origin", "https://other.example"))
                .isEqualTo(403);
        assertThat(status("/in", "Authorization", "Basic dTpw", "Origin", "https://shop.example"))
                .isEqualTo(101);
        assertThat(status("/in/", "Authorization", "Basic dTpw")).isEqualTo(101);
        assertThat(status("/in", "Authorization", "Basic dTpw")).isEqualTo(503);
    }

    @Test
    void aServerSinkReachesEveryClientAndSaysThatItIsGoingAway() {
        Spout sink = board.sink(WebSocketServerSink::new, "type='websocket-server', port='" + port + "'", true)
                .standBy();
        sink.send("unheard");
        List<Heard> clients = List.of(new Heard(), new Heard());
        clients.forEach(heard -> connect(HTTP.newWebSocketBuilder(), "/", heard));
        sink.send("a");
        sink.publisher().close();
        assertThat(clients).allSatisfy(heard -> {
            assertThat(Patchboard.result(heard.closed)).isEqualTo(1001);
            assertThat(heard.messages).containsExactly("binary a");
        });
    }

    @Test
    void aClientSendsItsOptionsAndCommitsAllThatCameBeforeTheEnd() {
        serve(socket -> {
            socket.writeTextMessage(socket.uri() + " " + socket.headers().get("Authorization") + " "
                    + socket.headers().get("X-Desk"));
            socket.textMessageHandler(opener -> {
                socket.writeTextMessage(opener + " " + socket.subProtocol());
                socket.writeBinaryMessage(Buffer.buffer("z".repeat(600_000)));
                socket.writeTextMessage("last");
                socket.close((short) 4001, Patchboard.SECRET);
            });
        });
        Tap source = board.source(
                WebSocketSource::new,
                client(
                        ", sub.protocol='feed', connect.message='subscribe', headers=\"'X-Desk:7'\", basic.auth.username='u', basic.auth.password='p'"));
        assertThat(source.awaitEnd()).isEqualTo("the peer closed the WebSocket with code 4001");
        assertThat(source.bodies())
                .containsExactly("/feed?key=s3cret Basic dTpw 7", "subscribe feed", "z".repeat(600_000), "last");
    }

    @Test
    void aClientNamesWhyItIsNotConnected() {
        assertThat(board.source(WebSocketSource::new, client("")).awaitEnd()).isEqualTo("the connection was refused");
        serve(socket -> socket.textMessageHandler(socket::writeTextMessage));
        assertThat(board.source(WebSocketSource::new, client(", sub.protocol='other'"))
                        .awaitEnd())
                .isEqualTo("the destination agreed on no sub.protocol");
        assertThat(board.source(WebSocketSource::new, client(", max.message.size='3', connect.message='four'"))
                        .awaitEnd())
                .isEqualTo("a message is larger than max.message.size, 3 bytes");
        assertThat(board.source(WebSocketSource::new, client(", idle.timeout='1'"))
                        .awaitEnd())
                .isEqualTo("the connection was idle for 1 s");
    }

    @Test
    void aClientSinkKeepsOneConnection() {
        List<String> heard = new CopyOnWriteArrayList<>();
        serve(socket -> {
            heard.add("connected");
            socket.textMessageHandler(heard::add);
        });
        Spout sink = board.sink(WebSocketSink::new, client(""));
        sink.send("a");
        sink.send("é");
        Patchboard.soon().untilAsserted(() -> assertThat(heard).containsExactly("connected", "a", "é"));
    }

    @Test
    void aRefusedHandshakeGivesItsStatus() {
        listen(", path='feed', basic.auth.username='u', basic.auth.password='p'");
        assertThat(board.sink(WebSocketSink::new, client("")).failure("a")).hasMessage("the destination answered 401");
    }
}
