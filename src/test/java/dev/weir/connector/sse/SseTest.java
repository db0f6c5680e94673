package dev.weir.connector.sse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.connector.socket.Patchboard;
import dev.weir.connector.socket.Patchboard.Spout;
import dev.weir.connector.socket.Patchboard.Tap;
import dev.weir.format.HttpText;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SseTest {
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    @RegisterExtension
    final Patchboard board = new Patchboard();

    private final int port = Patchboard.freePort();

    private void serve(Handler<HttpServerRequest> handler) {
        Patchboard.result(board.vertx.createHttpServer().requestHandler(handler).listen(port, "127.0.0.1"));
    }

    private static HttpServerResponse stream(HttpServerRequest request) {
        return request.response().setChunked(true).putHeader("Content-Type", "text/event-stream; charset=utf-8");
    }

    private Tap source(String path, String options) {
        return board.source(
                SseSource::new, "type='sse', receiver.url='http://127.0.0.1:" + port + path + "'" + options);
    }

    private Spout sink(String options) {
        return board.sink(SseSink::new, "type='sse-server', server.port='" + port + "', server.path='out'" + options)
                .standBy();
    }

    private HttpResponse<Stream<String>> subscribe(String header, String value) {
        return Patchboard.result(HTTP.sendAsync(
                HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/out"))
                        .header(header, value)
                        .build(),
                HttpResponse.BodyHandlers.ofLines()));
    }

    private static List<String> fields(HttpResponse<Stream<String>> response, int count) {
        return response.body()
                .filter(line -> line.matches("\\w+:.*"))
                .limit(count)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r", "\r\n"})
    void aStreamIsReadByteByByteWithAnyLineEnd(String end) {
        String text =
                "\ufeffdata:é\n: note\ndata\ndata:  b\n\nevent: tick\nid: 1\nretry: 5\ndata: c\n\nid: \0\ndata: d\n\nid: 2\n\nid: 3\ndata: cut\n";
        List<String> read = new ArrayList<>();
        EventStream stream = new EventStream(
                20,
                "0",
                event -> read.add(event.id() + " " + event.type() + " "
                        + event.data().map(data -> new String(data, UTF_8)).orElse("none")));
        for (byte unit : text.replace("\n", end).getBytes(UTF_8)) {
            assertThat(stream.accept(new byte[] {unit})).isTrue();
        }
        assertThat(read).containsExactly("0 message é\n\n b", "1 tick c", "1 message d", "2 message none");
    }

    @Test
    void aSourceResumesAfterTheLastWholeEvent() {
        serve(request -> stream(request)
                .end("event: noise\ndata: a\n\nid: 7é\ndata: " + request.getHeader("X-Desk") + " after "
                        + HttpText.header(String.valueOf(request.getHeader("Last-Event-ID")))
                        + "\n\nid: 8\ndata: cut"));
        Tap source = source("/", ", event.types='message', headers=\"'X-Desk:b'\"");
        assertThat(source.awaitEnd()).isEmpty();
        assertThat(source.listen().awaitEnd()).isEmpty();
        assertThat(source.bodies()).containsExactly("b after null", "b after 7é");
        assertThat(source.messages.get(0).properties()).isEqualTo(Map.of("id", "7é", "event", "message"));
    }

    @Test
    void aSourceNamesWhyItIsNotConnected() {
        serve(request -> {
            switch (request.path()) {
                case "/moved" ->
                    request.response()
                            .setStatusCode(302)
                            .putHeader("Location", "/large")
                            .end();
                case "/page" -> request.response().end("data: a\n\n");
                case "/cut" ->
                    stream(request)
                            .write("data: a\n\n")
                            .onComplete(unused -> request.connection().close());
                default -> stream(request).write("data: abc\n\ndata: abcd\n\n");
            }
        });
        assertThat(source("/moved", "").awaitEnd()).isEqualTo("the destination answered 302");
        assertThat(source("/page", "").awaitEnd()).isEqualTo("the response is not a text/event-stream");
        assertThat(source("/cut", "").awaitEnd()).isEqualTo("the connection broke");
        Tap large = source("/large", ", max.message.size='3'");
        assertThat(large.awaitEnd()).isEqualTo("a message is larger than max.message.size, 3 bytes");
        assertThat(large.bodies()).containsExactly("abc");
    }

    @Test
    void dataCannotForgeAFieldAndASubscriberGetsWhatItMissed() {
        Spout sink = sink(", allowed.origins='*', headers=\"'X-Desk:7'\"");
        HttpResponse<Stream<String>> first = subscribe("Origin", "https://shop.example");
        sink.send("a\r\rid: forged");
        sink.send("b");
        assertThat(first.headers().map())
                .containsEntry("x-desk", List.of("7"))
                .containsEntry("access-control-allow-origin", List.of("https://shop.example"));
        List<String> fields = fields(first, 4);
        assertThat(fields.subList(1, 4)).containsExactly("data: a", "data: ", "data: id: forged");
        assertThat(fields(subscribe("Last-Event-ID", fields.get(0).replace("id: ", "")), 2))
                .endsWith("data: b");
        assertThat(fields(subscribe("Last-Event-ID", "older"), 4)).isEqualTo(fields);
    }

    @Test
    void anEventThatWaitsForASubscriberIsNotAlsoReplayed() {
        Spout sink = sink(", wait.for.subscriber='true'");
        assertThat(sink.failure("a")).hasMessage("no subscriber is connected");
        HttpResponse<Stream<String>> response = subscribe("Last-Event-ID", "older");
        sink.send("b");
        assertThat(fields(response, 2)).endsWith("data: b");
    }
}
