package dev.weir.connector.call;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.connector.call.Loopback.Caller;
import dev.weir.connector.call.Loopback.Seen;
import dev.weir.connector.call.Loopback.Server;
import dev.weir.connector.sink.DeliveryException;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OAuthTest {
    private static final String CLIENT = ", consumer.key='k:1', consumer.secret='${secret}'";

    @RegisterExtension
    final Loopback loopback = new Loopback();

    private final Set<String> revoked = ConcurrentHashMap.newKeySet();
    private final Server api =
            loopback.serve(seen -> seen.reply(revoked.contains(seen.header("Authorization")) ? 401 : 200)
                    .end());

    /** Gives t1, t2 and so on, with any more fields, in which # stands for the number. */
    private Server issuer(String more) {
        AtomicInteger count = new AtomicInteger();
        return loopback.serve(seen -> {
            if (revoked.contains(seen.body())) {
                seen.reply(400).end("{\"error\":\"invalid_grant\",\"error_description\":\"" + seen.body() + "\"}");
            } else {
                seen.reply(200)
                        .end(("{\"access_token\":\"t#\"" + more + "}")
                                .replace("#", String.valueOf(count.incrementAndGet())));
            }
        });
    }

    private Caller sink(Server issuer, String options) {
        return loopback.sink(api.url(), ", token.url='" + issuer.url() + "'" + options);
    }

    @Test
    void aTokenIsKeptUntilItIsRefused() {
        Server issuer = issuer(",\"expires_in\":3600");
        Caller sink = sink(issuer, CLIENT + ", oauth.scope='a b'");
        sink.send("a");
        sink.send("b");
        revoked.add("Bearer t1");
        sink.send("c");
        assertThat(api.headers("Authorization")).containsExactly("Bearer t1", "Bearer t1", "Bearer t1", "Bearer t2");
        assertThat(issuer.seen())
                .extracting(Seen::body)
                .hasSize(2)
                .containsOnly("grant_type=client_credentials&scope=a+b");
        assertThat(issuer.last().header("Authorization"))
                .isEqualTo("Basic " + Base64.getEncoder().encodeToString("k%3A1:s3cret".getBytes(UTF_8)));
    }

    @Test
    void requestsAtOnceShareOneTokenAndItsRenewal() {
        Server issuer = issuer("");
        Caller sink = sink(issuer, CLIENT + ", max.pool.active.connections='8'");
        revoked.add("Bearer t1");
        IntStream.range(0, 8).mapToObj(unused -> sink.start("a")).toList().forEach(CompletableFuture::join);
        assertThat(issuer.seen()).hasSize(2);
    }

    @Test
    void aSecond401IsTheAttemptsFailure() {
        revoked.addAll(List.of("Bearer t1", "Bearer t2"));
        assertThat(sink(issuer(""), CLIENT).failure("a")).hasMessage("the destination answered 401");
        assertThat(api.seen()).hasSize(2);
    }

    @Test
    void thePasswordGrantRefreshesAnExpiredTokenAndSignsInAgainIfThatFails() {
        Server issuer = issuer(",\"expires_in\":\"0\",\"refresh_token\":\"r#\"");
        Caller sink = sink(issuer, ", consumer.key='k', oauth.username='ann', oauth.password='a&b'");
        revoked.add("grant_type=refresh_token&refresh_token=r2&client_id=k");
        Stream.of("a", "b", "c").forEach(sink::send);
        String signIn = "grant_type=password&username=ann&password=a%26b&client_id=k";
        assertThat(issuer.seen())
                .extracting(Seen::body)
                .containsExactly(
                        signIn,
                        "grant_type=refresh_token&refresh_token=r1&client_id=k",
                        "grant_type=refresh_token&refresh_token=r2&client_id=k",
                        signIn);
        assertThat(api.headers("Authorization")).containsExactly("Bearer t1", "Bearer t2", "Bearer t3");
    }

    @Test
    void aGivenAccessTokenServesUntilItIsRefusedAndARefreshTokenRotates() {
        Server issuer = issuer(",\"refresh_token\":\"r#\"");
        Caller sink = sink(issuer, CLIENT + ", refresh.token='r0', headers=\"'Authorization:Bearer t0'\"");
        for (String token : List.of("none", "t0", "t1")) {
            revoked.add("Bearer " + token);
            sink.send("a");
        }
        assertThat(api.headers("Authorization"))
                .containsExactly("Bearer t0", "Bearer t0", "Bearer t1", "Bearer t1", "Bearer t2");
        assertThat(issuer.seen())
                .extracting(Seen::body)
                .containsExactly(
                        "grant_type=refresh_token&refresh_token=r0", "grant_type=refresh_token&refresh_token=r1");
    }

    @Test
    void aRefusedGrantIsTriedAgainAndNamesNoSecret() {
        Caller sink = sink(issuer(""), CLIENT + ", refresh.token='${secret}'");
        revoked.add("grant_type=refresh_token&refresh_token=" + Loopback.SECRET);
        assertThat(sink.failure("a"))
                .isInstanceOf(DeliveryException.class)
                .hasMessage("no token came from token.url: it answered 400 invalid_grant");
        revoked.clear();
        sink.send("a");
        assertThat(api.headers("Authorization")).containsExactly("Bearer t1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "<html>", "{\"access_token\":1}", "{\"access_token\":\"a\\r\\nX: 1\"}"})
    void anAnswerWithNoUsableTokenIsNamed(String body) {
        assertThat(sink(loopback.serve(seen -> seen.reply(200).end(body)), CLIENT)
                        .failure("a"))
                .hasMessage("no token came from token.url: its answer is not JSON with an access_token");
    }
}
