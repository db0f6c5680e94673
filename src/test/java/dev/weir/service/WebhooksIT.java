package dev.weir.service;

import static dev.weir.service.Shared.DATABASE;
import static dev.weir.service.Shared.WEIR;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.service.Packaged.Reply;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;

class WebhooksIT {
    private static void deploy(String name, String options, String attributes) {
        WEIR.deploy(
                name,
                "CREATE SOURCE S WITH (type='http'" + options + ") (" + attributes + "); CREATE TABLE T" + name + " ("
                        + attributes + ") AS FROM S");
    }

    private static String stored(String name) {
        WEIR.feed(name, "S", "[]");
        return WEIR.query(name, "FROM T" + name);
    }

    private static Reply slack(String body, String secret) throws Exception {
        String time = String.valueOf(Instant.now().getEpochSecond());
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(secret.getBytes(UTF_8), "HmacSHA256"));
        return WEIR.post(
                "/slack/S",
                body,
                "X-Slack-Request-Timestamp",
                time,
                "X-Slack-Signature",
                "v0=" + HexFormat.of().formatHex(mac.doFinal(("v0:" + time + ":" + body).getBytes(UTF_8))));
    }

    @Test
    void slackIsAnsweredAndAForgeryNeitherStoresNorUsesUpAnId() throws Exception {
        deploy("slack", ", signature='slack', signature.secret='${token}'", "n int");
        String challenge = "{\"type\":\"url_verification\",\"challenge\":\"a\\\"b\"}";
        assertThat(slack(challenge, Shared.SECRET).get("challenge")).isEqualTo("a\"b");
        assertThat(slack(challenge, "wrong").status()).isEqualTo(401);
        assertThat(slack("{\"event_id\":\"E\",\"n\":1}", "wrong").status()).isEqualTo(401);
        assertThat(slack("{\"event_id\":\"E\",\"n\":2}", Shared.SECRET).status())
                .isEqualTo(202);
        assertThat(slack("{\"event_id\":\"E\",\"n\":3}", Shared.SECRET).body())
                .isEqualTo("{\"error\":false,\"code\":202,\"result\":{\"accepted\":0,\"duplicates\":1}}");
        assertThat(stored("slack")).isEqualTo("[[2]]");
        assertThat(WEIR.output()).doesNotContain(Shared.SECRET);
    }

    @Test
    void basicAuthenticationWithNoUserTakesTheApiKey() {
        deploy("keyless", ", basic.auth.enabled='true'", "n int");
        assertThat(Stream.of("any:" + Packaged.KEY, "any:wrong", "")
                        .map(pair -> WEIR.post(
                                        "/keyless/S",
                                        "{\"n\":1}",
                                        "Authorization",
                                        "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)))
                                .status()))
                .containsExactly(202, 401, 401);
    }

    @Test
    void racingRepeatsOnTwoInstancesCountOnce() {
        deploy("raced", "", "n int");
        try (Packaged other = Packaged.serve(Map.of("WEIR_DB_URL", DATABASE.setting(DATABASE.port())))) {
            int accepted = IntStream.range(0, 200)
                    .parallel()
                    .map(i -> ((Number) (i % 2 == 0 ? WEIR : other)
                                    .post("/raced/S", "{\"n\":" + i % 25 + "}", "Idempotency-Key", "k" + i % 25)
                                    .get("result.accepted"))
                            .intValue())
                    .sum();
            assertThat(accepted).isEqualTo(25);
        }
        stored("raced");
        assertThat(WEIR.query("raced", "SELECT count() AS n, sum(n) AS s FROM Traced"))
                .isEqualTo("[[25,300]]");
    }

    @Test
    void aRefusedRequestKeepsItsIdFreeAndAnIdExpires() {
        deploy("delivered", "", "n int");
        assertThat(WEIR.post("/delivered/S", "{}", "X-GitHub-Delivery", "d").status())
                .isEqualTo(400);
        IntStream.of(1, 2).forEach(n -> WEIR.post("/delivered/S", "{\"n\":" + n + "}", "X-GitHub-Delivery", "d"));
        assertThat(stored("delivered")).isEqualTo("[[1]]");

        deploy("brief", ", dedupe.by='a, b', dedupe.period='3 sec'", "a int, b string");
        WEIR.post(
                "/brief/S",
                "[{\"a\":1,\"b\":\"x\"},{\"a\":1,\"b\":\"y\"},{\"a\":1,\"b\":\"x\"},{\"a\":null,\"b\":null},{\"a\":null,\"b\":null}]");
        assertThat(stored("brief")).isEqualTo("[[1,\"x\"],[1,\"y\"],[null,null],[null,null]]");
        await().until(() ->
                WEIR.post("/brief/S", "{\"a\":1,\"b\":\"x\"}").body().contains("\"accepted\":1"));

        deploy("lax", ", dedupe='false'", "n int");
        IntStream.of(1, 2).forEach(n -> WEIR.post("/lax/S", "{\"n\":" + n + "}", "Idempotency-Key", "d"));
        assertThat(stored("lax")).isEqualTo("[[1],[2]]");
    }

    @Test
    void cloudEventsOfEveryModeAreMappedAlikeAndCountOnce() {
        deploy("cloud", ", map.attributes.kind='trp:ce-type'", "kind string, n int");
        String event = "{\"specversion\":\"1.0\",\"source\":\"/s\",\"type\":\"a é\",\"id\":\"%s\",%s}";
        WEIR.post(
                "/cloud/S",
                "{\"n\":1}",
                "ce-specversion",
                "1.0",
                "ce-source",
                "/s",
                "ce-id",
                "1",
                "ce-type",
                "a%20%C3%A9");
        WEIR.post(
                "/cloud/S",
                event.formatted(2, "\"data\":{\"n\":2}"),
                "Content-Type",
                "application/cloudevents+json; charset=utf-8");
        String batch = "[" + event.formatted(1, "\"data\":{\"n\":9}") + ","
                + event.formatted(3, "\"data_base64\":\"eyJuIjozfQ==\"") + ",%s]";
        assertThat(WEIR.post(
                                "/cloud/S",
                                batch.formatted("{\"specversion\":\"1.0\"}"),
                                "Content-Type",
                                "application/cloudevents-batch+json")
                        .message())
                .isEqualTo("CloudEvent 2: the attribute 'id' is missing");
        WEIR.post(
                "/cloud/S",
                batch.formatted(event.formatted(2, "\"data\":{\"n\":9}")),
                "Content-Type",
                "application/cloudevents-batch+json");
        assertThat(stored("cloud")).isEqualTo("[[\"a é\",1],[\"a é\",2],[\"a é\",3]]");
    }

    @Test
    void aCompressedBodyObeysTheSizeLimit() throws IOException {
        deploy("zipped", "", "n int");
        assertThat(zipped("{\"n\":1}", 0).status()).isEqualTo(202);
        assertThat(zipped("{\"n\":2}" + " ".repeat(16 * 1024 * 1024), 0).status())
                .isEqualTo(413);
        assertThat(zipped("{\"n\":3}", 4).message())
                .isEqualTo("the body is not whole gzip data, as its Content-Encoding says");
        assertThat(stored("zipped")).isEqualTo("[[1]]");
    }

    private static Reply zipped(String body, int cut) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream zip = new GZIPOutputStream(bytes)) {
            zip.write(body.getBytes(UTF_8));
        }
        return Packaged.send(WEIR.request("/zipped/S")
                .header("Content-Encoding", "gzip")
                .POST(HttpRequest.BodyPublishers.ofByteArray(bytes.toByteArray(), 0, bytes.size() - cut)));
    }
}
