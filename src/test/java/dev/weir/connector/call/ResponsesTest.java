package dev.weir.connector.call;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.weir.connector.call.Loopback.Caller;
import dev.weir.connector.call.Loopback.Server;
import dev.weir.connector.sink.DeliveryException;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResponsesTest {
    private static final String STREAMED = source("R", ", allow.streaming.responses='true'", "n int");

    @RegisterExtension
    final Loopback loopback = new Loopback();

    static String source(String name, String options, String attributes) {
        return "CREATE SOURCE " + name + " WITH (type='http-call-response', sink.id='c'" + options + ") (" + attributes
                + ");";
    }

    private Caller call(Server server, String options, String sources) {
        return loopback.open(
                "CREATE SINK S WITH (type='http-call', sink.id='c', publisher.url='" + server.url()
                        + "/{{status}}', map.payload='{{body}}'" + options + ") (status int, body string);" + sources,
                Map.of());
    }

    /** Answers with the status in the path, and the request's body. */
    private Server echo() {
        return loopback.serve(seen -> seen.reply(Integer.parseInt(seen.target().substring(1)))
                .putHeader("X-Tag", List.<String>of("a", "b"))
                .end(seen.body()));
    }

    @Test
    void eachSourceTakesTheStatusesThatItMatches() {
        Caller sink = call(
                echo(),
                "",
                source("Ok", ", http.status.code='2\\\\d+'", "n int")
                        + source("Exact", "", "n int")
                        + source("Bad", ", http.status.code='4\\d+'", "n int"));
        assertThat(sink.send(200, "[{\"n\":1},{\"n\":2}]")).containsExactly("Ok[1]", "Ok[2]", "Exact[1]", "Exact[2]");
        assertThat(sink.send(201, "{\"n\":3}")).containsExactly("Ok[3]");
        assertThat(sink.send(429, "{\"n\":4}")).containsExactly("Bad[4]");
        assertThat(sink.failure(503, "{\"n\":5}"))
                .isInstanceOf(DeliveryException.class)
                .hasMessage("the destination answered 503");
        assertThat(sink.failure(201, "{\"m\":1}"))
                .isInstanceOf(EventException.class)
                .hasMessageStartingWith("the response with status 201 does not fit Ok: ")
                .hasMessageContaining("'n' is missing");
    }

    @Test
    void aSuccessThatNoSourceTakesIsReportedOnlyIfAnotherIsAwaited() {
        assertThat(call(echo(), "", source("R", "", "n int")).failure(201, "{}"))
                .isInstanceOf(EventException.class)
                .hasMessage("the destination answered 201, which no source's http.status.code matches");
        assertThat(call(echo(), "", source("R", ", http.status.code='4..'", "n int"))
                        .send(201, "{}"))
                .isEmpty();
    }

    @Test
    void propertiesAreTheCallsAttributesTheStatusAndTheHeaders() {
        Caller sink = call(
                echo(),
                "",
                source(
                        "R",
                        ", http.status.code='404', map.attributes=\"'trp:body', 'trp:HTTP_SC', 'trp:x-TAG', 'trp:headers'\"",
                        "body string, code int, tag string, headers string"));
        assertThat(sink.send(404, "<html>"))
                .containsExactly("R"
                        + Json.text(List.of("<html>", 404, "a, b", "{\"x-tag\":\"a, b\",\"content-length\":\"6\"}")));
    }

    @Test
    void nullsAndObjectsOfTheCallComeBackAsTheyWere() {
        Server server = loopback.serve(seen -> seen.reply(200).end("{\"n\":1}"));
        Caller sink = loopback.open(
                "CREATE SINK S WITH (type='http-call', sink.id='c', publisher.url='" + server.url()
                        + "') (a long, b bool, c object);"
                        + source(
                                "R",
                                ", map.attributes=\"a='trp:a', b='trp:b', c='trp:c'\"",
                                "a long, b bool, c object, n int"),
                Map.of());
        assertThat(sink.send(null, null, Map.of("k", 1))).containsExactly("R[null,null,{\"k\":1},1]");
        assertThat(sink.send(Long.MAX_VALUE, true, null)).containsExactly("R[9223372036854775807,true,null,1]");
    }

    @Test
    void aSecretThatTheDestinationEchoesIsNotQuoted() {
        Server server = loopback.serve(seen -> seen.reply(200)
                .end(Json.text(Map.of("n", seen.header(seen.target().substring(1))))));
        Caller sink = loopback.open(
                "CREATE SINK S WITH (type='http-call', sink.id='c', publisher.url='" + server.url()
                        + "/{{header}}', headers='X-Key:k=${secret}',"
                        + " basic.auth.username='u', basic.auth.password='" + "p".repeat(200) + "') (header string);"
                        + source("R", "", "n int"),
                Map.of("WEIR_VAR_secret", Loopback.SECRET));
        assertThat(sink.failure("X-Key")).hasMessageContaining("k=***").hasMessageNotContaining(Loopback.SECRET);
        assertThat(sink.failure("Authorization"))
                .hasMessageContaining("Basic ***")
                .hasMessageNotContaining("cHBw");
    }

    @Test
    void callsOverlapUnlessTheyAreBlocking() {
        Server server = echo();
        assertThat(Stream.of("", ", max.pool.active.connections='3'", ", blocking.io='true'")
                        .map(options -> call(server, options, "").sink().parallelism()))
                .containsExactly(16, 3, 1);
    }

    @ParameterizedTest
    @CsvSource({"identity", "gzip"})
    void aBodyMayBe16MegabytesAndNoMore(String coding) {
        Server server = loopback.serve(seen -> {
            byte[] body =
                    ("{\"n\":1}" + " ".repeat(Response.MOST_BYTES - 7 + Integer.parseInt(seen.body()))).getBytes(UTF_8);
            seen.reply(200)
                    .putHeader("Content-Encoding", coding)
                    .end(Buffer.buffer(coding.equals("gzip") ? gzip(body) : body));
        });
        Caller sink = call(server, ", socket.idle.timeout='50000'", source("R", "", "n int"));
        assertThat(sink.failure(200, "1"))
                .isInstanceOf(EventException.class)
                .hasMessage("the response is larger than 16 MB");
        assertThat(sink.send(200, "0")).containsExactly("R[1]");
    }

    private static byte[] gzip(byte[] content) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
            out.write(content);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return bytes.toByteArray();
    }

    @Test
    void aBodyThatBreaksOffIsNoAnswer() {
        Server server = loopback.serve(seen -> seen.reply(200)
                .setChunked(true)
                .write("{\"n\":1}")
                .onComplete(unused -> seen.request().connection().close()));
        assertThat(call(server, "", source("R", "", "n int")).failure(200, ""))
                .isInstanceOf(DeliveryException.class)
                .hasMessage("the connection broke");
    }

    @Test
    void streamedLinesAreTakenAsTheyArrive() {
        Server server = loopback.serve(seen -> seen.reply(200).setChunked(true).write("{\"n\":1}\r\n\n{\"n\""));
        Caller sink = call(server, "", STREAMED);
        CompletableFuture<List<String>> done = sink.start(200, "");
        await().until(() -> sink.early().equals(List.of("R[1]")));
        assertThat(done).isNotDone();
        server.last().request().response().end(":2}\n{\"n\":3}");
        assertThat(done.join()).isEmpty();
        assertThat(sink.early()).containsExactly("R[1]", "R[2]", "R[3]");
    }

    @Test
    void aStreamOfManyChunksArrivesWholeAndInOrder() {
        Server server = loopback.serve(seen -> {
            HttpServerResponse response = seen.reply(200).setChunked(true);
            IntStream.range(0, 2000).forEach(n -> response.write("{\"n\":" + n + "}\n"));
            response.end().onComplete(unused -> seen.request().connection().close());
        });
        Caller sink = call(server, "", STREAMED);
        sink.send(200, "");
        assertThat(sink.early())
                .isEqualTo(
                        IntStream.range(0, 2000).mapToObj(n -> "R[" + n + "]").toList());
    }

    @Test
    void serverSentEventsBeforeAMisfitAreKept() {
        Server server = loopback.serve(seen -> seen.reply(200)
                .putHeader("Content-Type", "text/event-stream")
                .end(": hello\n\nevent: x\ndata: {\"n\":\ndata:1}\n\ndata: {}\n\ndata: {\"n\":3}\n\n"));
        Caller sink = call(server, "", STREAMED);
        assertThat(sink.failure(200, "")).isInstanceOf(EventException.class).hasMessageContaining("'n' is missing");
        assertThat(sink.early()).containsExactly("R[1]");
    }

    @Test
    void anEndlessStreamEndsWithAStopOrASilence() {
        Server server = loopback.serve(seen -> seen.reply(200).setChunked(true).write("{\"n\":1}\n"));
        Caller sink = call(server, ", socket.idle.timeout='100000'", STREAMED);
        CompletableFuture<List<String>> done = sink.start(200, "");
        await().until(() -> !sink.early().isEmpty());
        sink.publisher().interrupt();
        assertThatThrownBy(done::join).hasRootCauseMessage("the worker stopped");
        assertThat(call(server, ", socket.idle.timeout='300'", STREAMED).failure(200, ""))
                .hasMessage("no answer came within 300 ms");
    }
}
