package dev.weir.service;

import static dev.weir.service.Shared.WEIR;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.DoubleValue;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The bytes of -1.5 are not UTF-8, so they do not survive being taken for text. */
class BinaryBodiesIT {
    private static final byte[] NUMBER = DoubleValue.of(-1.5).toByteArray();

    private static HttpResponse<byte[]> post(String path, byte[] body, String... headers) {
        return HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .build()
                .sendAsync(
                        WEIR.request(path)
                                .headers(headers)
                                .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                                .build(),
                        HttpResponse.BodyHandlers.ofByteArray())
                .join();
    }

    @Test
    void aServiceTakesAndGivesBytesAlsoToACall() {
        WEIR.deploy("negate", """
                CREATE SOURCE In1 WITH (type='http-service', source.id='s', map.type='protobuf') (id string = 'trp:messageId', n double);
                CREATE SINK Out WITH (type='http-service-response', source.id='s', message.id='{{id}}', map.type='protobuf')
                    (id string, n double) AS SELECT id, ifThenElse(n IS NULL, 7.0, -n) AS n FROM In1""");
        HttpResponse<byte[]> reply =
                post("/negate/In1", DoubleValue.of(1.5).toByteArray(), "Content-Type", "application/x-protobuf");
        assertThat(reply.body()).isEqualTo(NUMBER);
        assertThat(reply.headers().firstValue("Content-Type")).hasValue("application/x-protobuf");

        // An empty message is a whole one, also as the data of a CloudEvent.
        assertThat(post(
                                "/negate/In1",
                                new byte[0],
                                "ce-specversion",
                                "1.0",
                                "ce-id",
                                "1",
                                "ce-source",
                                "/t",
                                "ce-type",
                                "t")
                        .body())
                .isEqualTo(DoubleValue.of(7).toByteArray());

        WEIR.deploy(
                "callnegate", """
                CREATE SINK Ask WITH (type='http-call', sink.id='c', publisher.url='%s', map.type='protobuf') (n double);
                CREATE SOURCE Back WITH (type='http-call-response', sink.id='c', map.type='protobuf') (n double);
                CREATE TABLE Negated (n double) AS FROM Back""".formatted(WEIR.request("/negate/In1").build().uri()));
        WEIR.feed("callnegate", "Ask", "{\"n\":1.5}");
        await().untilAsserted(() ->
                assertThat(WEIR.query("callnegate", "FROM Negated")).isEqualTo("[[-1.5]]"));
    }

    @Test
    void cloudEventsCarryBytesInEveryModeUnderASignature() throws IOException {
        try (Receiver receiver = new Receiver()) {
            String sinks = Stream.of("binary", "structured", "batch")
                    .map(mode -> """
                            CREATE SINK To_%s WITH (type='http', publisher.url='%s', map.type='avro', cloudevents='%1$s',
                                signature='standard', signature.secret='c2VjcmV0') (n double) AS FROM S;
                            """.formatted(
                                    mode, WEIR.request("/bytes/Back").build().uri()))
                    .collect(joining());
            WEIR.deploy("bytes", sinks + """
                    CREATE STREAM S (n double);
                    CREATE SINK Shown WITH (type='http', publisher.url='%s', map.type='protobuf', cloudevents='structured')
                        (n double) AS FROM S;
                    CREATE SOURCE Back WITH (type='http', map.type='avro', signature='standard', signature.secret='c2VjcmV0') (n double);
                    CREATE TABLE CameAsBytes (n double) AS FROM Back""".formatted(receiver.url()));
            WEIR.feed("bytes", "S", "{\"n\":-1.5}");

            await().untilAsserted(() -> {
                assertThat(WEIR.query("bytes", "FROM CameAsBytes")).isEqualTo("[[-1.5],[-1.5],[-1.5]]");
                assertThat(receiver.accepted())
                        .singleElement()
                        .asString()
                        .endsWith("\"datacontenttype\":\"application/x-protobuf\",\"data_base64\":\""
                                + Base64.getEncoder().encodeToString(NUMBER) + "\"}");
            });
        }
    }
}
