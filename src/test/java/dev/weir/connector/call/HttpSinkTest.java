package dev.weir.connector.call;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.connector.call.Loopback.Caller;
import dev.weir.connector.call.Loopback.Seen;
import dev.weir.connector.call.Loopback.Server;
import dev.weir.connector.sink.DeliveryException;
import dev.weir.engine.event.EventException;
import dev.weir.format.MessageWriter;
import dev.weir.testing.Run;
import java.net.URI;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpSinkTest {
    @RegisterExtension
    final Loopback loopback = new Loopback();

    @Test
    void anyTextReadsBackTheSameFromAPathAQueryAndAHeader() {
        Server server = loopback.accepting();
        Caller inUrl = loopback.sink(server.url() + "/a/{{v}}/b?q={{v}}&r=1", "");
        Caller inHeader = loopback.sink(server.url(), ", headers=\"'X-Value:{{v}}','X-Next:1'\"");
        Random random = new Random(4);
        for (int i = 0; i < 400; i++) {
            String text = arbitrary(random);
            if (text.equals(".") || text.equals("..")) {
                assertThat(inUrl.failure(text)).hasMessageEndingWith("cannot be a segment of a URL's path");
            } else {
                inUrl.send(text);
                URI target = URI.create(server.last().target());
                assertThat(target.getRawPath().split("/", -1)).hasSize(4);
                assertThat(target.getPath()).isEqualTo("/a/" + text + "/b");
                assertThat(Stream.of(target.getRawQuery().split("[&=]", -1))
                                .map(part -> URLDecoder.decode(part, UTF_8)))
                        .containsExactly("q", text, "r", "1");
            }
            if (text.chars().anyMatch(unit -> (unit < ' ' && unit != '\t') || unit == 127)) {
                assertThat(inHeader.failure(text))
                        .isInstanceOf(EventException.class)
                        .hasMessageContaining("control character");
            } else {
                inHeader.send(text);
                assertThat(new String(server.last().header("X-Value").getBytes(ISO_8859_1), UTF_8))
                        .isEqualTo(text.trim());
                assertThat(server.last().headers().getAll("X-Next")).containsExactly("1");
            }
        }
    }

    private static String arbitrary(Random random) {
        List<String> awkward = List.of(
                "/",
                ".",
                "?",
                "#",
                "&",
                "=",
                "+",
                "%",
                "%2F",
                " ",
                "\t",
                "\r\n",
                "','X-Next:2",
                "{{v}}",
                "\\",
                "\u00a0",
                "\u2003",
                "\u0085",
                "e\u0301");
        StringBuilder text = new StringBuilder();
        for (int left = random.nextInt(7); left > 0; left--) {
            switch (random.nextInt(5)) {
                case 0 -> text.appendCodePoint(random.nextInt(128));
                case 1 -> text.appendCodePoint(random.nextInt(0xD800));
                case 2 -> text.appendCodePoint(random.nextInt(0x10000, 0x110000));
                default -> text.append(awkward.get(random.nextInt(awkward.size())));
            }
        }
        return text.toString();
    }

    @ParameterizedTest
    @CsvSource({"/a, /a?x=1%262", "/a?k=v, /a?k=v&x=1%262", "/a?, /a?x=1%262", "/a#part, /a?x=1%262"})
    void aQueryFormatGoesIntoTheUrlWithNoBody(String path, String target) {
        Server server = loopback.accepting();
        loopback.open(Loopback.http(server.url() + path, ""), Map.of(), json -> new MessageWriter() {
                    @Override
                    public String contentType() {
                        return "text/plain";
                    }

                    @Override
                    public boolean writesQuery() {
                        return true;
                    }

                    @Override
                    public String write(Object[] values) {
                        return "x=" + values[0];
                    }
                })
                .send("1%262");
        assertThat(server.last().target()).isEqualTo(target);
        assertThat(server.last().body()).isEmpty();
        assertThat(server.last().header("Content-Type")).isNull();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "120|120",
                "Thu, 01 Jan 2026 00:01:30 GMT|90",
                "Thursday, 01-Jan-26 00:01:30 GMT|90",
                "Thu Jan  1 00:01:30 2026|90",
                "Wed, 31 Dec 2025 00:00:00 GMT|0",
                "99999999999999999999|2147483647",
                "soon|0",
                "-5|0"
            })
    void retryAfterIsSecondsOrADate(String header, long seconds) {
        assertThat(Causes.retryAfter(header, Instant.ofEpochMilli(Run.START))).hasSeconds(seconds);
    }

    @Test
    void aStatusGivesItsWaitAndARedirectIsNotFollowed() {
        Server elsewhere = loopback.accepting();
        Server server = loopback.serve(seen -> seen.reply(Integer.parseInt(seen.body()))
                .putHeader("Retry-After", "7")
                .putHeader("Location", elsewhere.url())
                .end());
        Caller sink = loopback.sink(server.url(), ", map.payload='{{v}}'");
        assertThat(sink.failure("429")).isInstanceOfSatisfying(DeliveryException.class, failure -> {
            assertThat(failure.retryAfter()).hasSeconds(7);
            assertThat(failure.isRefusal()).isFalse();
        });
        assertThat(sink.failure("307"))
                .hasMessage("the destination answered 307")
                .matches(failure -> ((DeliveryException) failure).isRefusal());
        assertThat(elsewhere.seen()).isEmpty();
    }

    @Test
    void theSocketTimeOutOfTheBootstrapListIsInSeconds() {
        Server silent = loopback.serve(seen -> {});
        assertThat(loopback.sink(
                                silent.url() + "/${secret}",
                                ", client.bootstrap.configurations=\"'client.bootstrap.socket.timeout:1'\"")
                        .failure("a"))
                .hasMessage("no answer came within 1000 ms");
    }

    @Test
    void aConnectionIsReusedAndThenEvicted() {
        Server server = loopback.accepting();
        Caller sink = loopback.sink(server.url(), ", min.evictable.idle.time='2000', time.between.eviction.runs='50'");
        sink.send("a");
        sink.send("b");
        AtomicBoolean closed = new AtomicBoolean();
        server.last().request().connection().closeHandler(unused -> closed.set(true));
        assertThat(server.seen().stream()
                        .map(seen -> seen.request().connection())
                        .distinct())
                .hasSize(1);
        await().untilTrue(closed);
    }

    @Test
    void aPlainRequestGoesThroughTheProxy() {
        Server proxy = loopback.accepting();
        Server destination = loopback.accepting();
        loopback.sink(
                        destination.url() + "/a?b",
                        ", proxy.host='localhost', proxy.port='" + proxy.port()
                                + "', proxy.username='u', proxy.password='p'")
                .send("a");
        assertThat(proxy.last().target()).isEqualTo(destination.url() + "/a?b");
        assertThat(proxy.last().header("Proxy-Authorization")).isEqualTo("Basic dTpw");
        assertThat(destination.seen()).isEmpty();
    }

    @Test
    void aDeniedAddressIsNotReachedByNameAsAProxyOrForAToken() {
        Server server = loopback.accepting();
        Map<String, String> deny = Map.of(Egress.DENY, "127.0.0.1 ::1");
        String byName = "http://localhost:" + server.port();
        String permitted = "http://127.0.0.2:" + server.port();
        String refusal = "Weir may not connect to the host: its address is in WEIR_EGRESS_DENY";
        for (String url : List.of(server.url(), byName, "http://[::ffff:127.0.0.1]:" + server.port())) {
            assertThat(loopback.open(Loopback.http("{{v}}", ""), deny).failure(url))
                    .isInstanceOf(EventException.class)
                    .hasMessage(refusal);
        }
        assertThat(loopback.open(
                                Loopback.http(
                                        permitted, ", proxy.host='localhost', proxy.port='" + server.port() + "'"),
                                deny)
                        .failure("a"))
                .hasMessage(refusal.replace("host", "proxy"));
        assertThat(loopback.open(
                                Loopback.http(byName, ", proxy.host='127.0.0.2', proxy.port='" + server.port() + "'"),
                                deny)
                        .failure("a"))
                .hasMessage(refusal);
        assertThat(loopback.open(
                                Loopback.http(
                                        permitted,
                                        ", token.url='" + byName + "', consumer.key='k', consumer.secret='s'"),
                                deny)
                        .failure("a"))
                .hasMessage("no token came from token.url: " + refusal);
        assertThat(server.seen()).isEmpty();
        loopback.open(Loopback.http(byName, ""), Map.of(Egress.ALLOW, "loopback"))
                .send("a");
        assertThat(server.headers("Host")).containsExactly("localhost:" + server.port());
    }

    @Test
    void aBinaryCloudEventIsInTheHeaders() {
        Server server = loopback.accepting();
        loopback.sink(server.url(), ", cloudevents='binary', cloudevents.type='shop.{{v}}'")
                .send("é \"%");
        assertThat(Stream.of("ce-specversion", "ce-id", "ce-source", "ce-type", "ce-time", "Content-Type")
                        .map(server.last()::header))
                .containsExactly(
                        "1.0",
                        Loopback.KEY.toString(),
                        "/test/S",
                        "shop.%C3%A9%20%22%25",
                        "2026-01-01T00:00:00.005Z",
                        "application/json");
        assertThat(server.last().body()).isEqualTo("{\"event\":{\"v\":\"é \\\"%\"}}");
    }

    @Test
    void aStructuredCloudEventHoldsJsonAsJsonAndAnyOtherTextAsAString() {
        Server server = loopback.accepting();
        String options = ", map.payload='{{v}}', cloudevents.source='urn:shop', cloudevents=";
        String head = "{\"specversion\":\"1.0\",\"id\":\"" + Loopback.KEY
                + "\",\"source\":\"urn:shop\",\"type\":\"S\",\"time\":\"2026-01-01T00:00:00.005Z\",\"datacontenttype\":\"application/json\",\"data\":";
        loopback.sink(server.url(), options + "'structured'").send("{\"n\":1.10}");
        loopback.sink(server.url(), options + "'batch'").send("1,\"id\":\"x\"");
        assertThat(server.seen())
                .extracting(Seen::body)
                .containsExactly(head + "{\"n\":1.10}}", "[" + head + "\"1,\\\"id\\\":\\\"x\\\"\"}]");
        assertThat(server.headers("Content-Type"))
                .containsExactly(
                        "application/cloudevents+json; charset=utf-8",
                        "application/cloudevents-batch+json; charset=utf-8");
    }

    @Test
    void aWebhookIsSignedWithEachSecretOverTheBodyAsSent() throws Exception {
        Server server = loopback.accepting();
        long before = Instant.now().getEpochSecond();
        loopback.sink(
                        server.url(),
                        ", cloudevents='structured', signature='standard', signature.secret='whsec_b2xk,bmV3'")
                .send("é");
        Seen seen = server.last();
        StringJoiner expected = new StringJoiner(" ");
        for (String secret : List.of("old", "new")) {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), "HmacSHA256"));
            expected.add("v1,"
                    + Base64.getEncoder()
                            .encodeToString(mac.doFinal(
                                    (Loopback.KEY + "." + seen.header("webhook-timestamp") + "." + seen.body())
                                            .getBytes(UTF_8))));
        }
        assertThat(seen.header("webhook-id")).isEqualTo(Loopback.KEY.toString());
        assertThat(Long.parseLong(seen.header("webhook-timestamp")))
                .isBetween(before, Instant.now().getEpochSecond());
        assertThat(seen.header("webhook-signature")).isEqualTo(expected.toString());
    }
}
