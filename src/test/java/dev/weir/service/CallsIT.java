package dev.weir.service;

import static dev.weir.service.Shared.WEIR;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.testing.TestDatabase;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CallsIT {
    private Receiver receiver;

    @BeforeEach
    void listen() throws IOException {
        receiver = new Receiver();
        receiver.answer = body -> 200;
        receiver.reply = body -> "{\"twice\":" + 2 * Integer.parseInt(body) + "}";
    }

    @AfterEach
    void close() {
        receiver.close();
    }

    /** Tables are shared among workers, so each has one of its own name. */
    private String caller(String worker, String sinkOptions, String sourceOptions) {
        return """
                CREATE SINK Ask WITH (type='http-call', sink.id='c', publisher.url='%s/${token}', map.payload='{{n}}'%s) (n int);
                CREATE SOURCE Told WITH (type='http-call-response', sink.id='c', http.status.code='2\\\\d+', map.attributes.n='trp:n'%s) (n int, twice int);
                CREATE TABLE %s (n int, twice int) AS FROM Told;
                """.formatted(receiver.url(), sinkOptions, sourceOptions, worker);
    }

    private static String events(int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(n -> "{\"n\":" + n + "}")
                .collect(joining("\n"));
    }

    private static void awaitAnswers(Packaged weir, String worker, IntStream numbers) {
        String expected = numbers.mapToObj(n -> "[" + n + "," + 2 * n + "]").collect(joining(",", "[", "]"));
        await().untilAsserted(() -> assertThat(weir.query(worker, "SELECT n, twice FROM " + worker + " ORDER BY n"))
                .as(weir::output)
                .isEqualTo(expected));
    }

    @Test
    void responsesComeBackAsEventsAndAMisfitIsADeadLetterThatIsNotCalledAgain() {
        UnaryOperator<String> sound = receiver.reply;
        receiver.answer = body -> body.equals("2") ? 404 : 200;
        receiver.reply = body -> body.equals("1") ? "{}" : sound.apply(body);
        WEIR.deploy("asking", caller("asking", ", on.error='wait'", "") + """
                CREATE SOURCE Refused WITH (type='http-call-response', sink.id='c', http.status.code='4..',
                    map.attributes="n='trp:n', status='trp:HTTP_SC'") (n int, status int);
                CREATE TABLE Refusals (n int, status int) AS FROM Refused;
                """);
        WEIR.feed("asking", "Ask", events(300));
        awaitAnswers(WEIR, "asking", IntStream.rangeClosed(3, 300));
        assertThat(WEIR.query("asking", "FROM Refusals")).isEqualTo("[[2,404]]");
        assertThat(WEIR.deadLetters("asking", "cause"))
                .singleElement()
                .asString()
                .startsWith("the response with status 200 does not fit Told: ")
                .contains("'twice' is missing");
        assertThat(receiver.requests).hasSize(300);
        assertThat(WEIR.output()).doesNotContain(Shared.SECRET);
    }

    @Test
    void aStreamedResponseMakesAnEventOfEachLine() {
        receiver.reply = body -> "{\"twice\":2}\n{\"twice\":4}\n";
        WEIR.deploy("streaming", caller("streaming", "", ", allow.streaming.responses='true'"));
        WEIR.feed("streaming", "Ask", events(1));
        await().untilAsserted(() -> assertThat(WEIR.query("streaming", "SELECT n, twice FROM streaming ORDER BY twice"))
                .isEqualTo("[[1,2],[1,4]]"));
    }

    @Test
    void aSlowDestinationHoldsUpNoOtherSink() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            WEIR.deploy(
                    "unhurried",
                    caller("unhurried", "", "") + "CREATE SINK Slow WITH (type='http', publisher.url='http://127.0.0.1:"
                            + silent.getLocalPort()
                            + "', socket.idle.timeout='600000', retry.attempts='1') (n int) AS FROM Ask;");
            WEIR.feed("unhurried", "Ask", events(20));
            awaitAnswers(WEIR, "unhurried", IntStream.rangeClosed(1, 20));
            assertThat(WEIR.deadLetters("unhurried", "cause")).isEmpty();
        }
    }

    @Test
    void everyEventOutlivesAnOutageAndKillsUnderItsFirstKeyAndIsAnsweredOnce() {
        TestDatabase database = TestDatabase.create();
        Map<String, String> settings =
                Map.of("WEIR_DB_URL", database.setting(database.port()), "WEIR_VAR_token", Shared.SECRET);
        receiver.answer = body -> 503;
        Packaged first = Packaged.serve(settings);
        first.deploy("patient", caller("patient", ", cloudevents='binary'", ""));
        first.feed("patient", "Ask", events(200));
        await().until(() -> receiver.requests.stream()
                        .filter(request -> request.body().equals("1"))
                        .count()
                >= 2);
        first.kill();

        // The second kill falls between a call that the destination has taken and its response.
        CompletableFuture<Void> reached = new CompletableFuture<>();
        CompletableFuture<Void> killed = new CompletableFuture<>();
        receiver.answer = body -> {
            if (body.equals("100")) {
                reached.complete(null);
                killed.join();
            }
            return 200;
        };
        Packaged second = Packaged.serve(settings);
        try {
            await().until(reached::isDone);
            second.kill();
        } finally {
            killed.complete(null);
        }

        try (Packaged third = Packaged.serve(settings)) {
            awaitAnswers(third, "patient", IntStream.rangeClosed(1, 200));
            assertThat(database.sql("SELECT count(*) FROM weir.outbox")).containsExactly("0");
            assertThat(third.deadLetters("patient", "cause")).isEmpty();
            assertThat(first.output() + second.output() + third.output()).doesNotContain(Shared.SECRET);
        }
        assertThat(receiver.accepted()).filteredOn("100"::equals).hasSizeGreaterThan(1);
        assertThat(receiver.requests.stream().map(Receiver.Request::key).distinct())
                .hasSize(200);
        assertThat(receiver.requests.stream()
                        .map(request -> List.of(
                                request.body(),
                                request.key(),
                                request.headers().getFirst("ce-id"),
                                request.headers().getFirst("ce-time")))
                        .distinct())
                .hasSize(200);
    }
}
