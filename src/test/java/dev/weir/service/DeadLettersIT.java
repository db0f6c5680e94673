package dev.weir.service;

import static dev.weir.service.Shared.WEIR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.testing.Scratch;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DeadLettersIT {
    private static String command(String arguments) {
        return Scratch.shell(
                Packaged.HOME,
                "JAVA_HOME='" + System.getProperty("java.home") + "' WEIR_API_KEY=" + Packaged.KEY
                        + " bin/weir dead-letters --url "
                        + WEIR.request("").build().uri() + " " + arguments + " || true");
    }

    @Test
    void aReplayReachesOnlyTheQueryThatFailed() {
        String worker = """
                @App:name('mended') CREATE STREAM S (k string, v object);
                CREATE TABLE Every (k string) AS SELECT k FROM S;
                CREATE TABLE Plain (n int) AS SELECT FIX AS n FROM S;
                CREATE TABLE PerKey (n int); CREATE TABLE Siblings (k string);
                CREATE TABLE Once WITH (PrimaryKey='k') (k string); INSERT INTO Once SELECT k FROM S;
                PARTITION WITH (k OF S) BEGIN
                    INSERT INTO Siblings SELECT k FROM S;
                    INSERT INTO PerKey SELECT FIX AS n FROM S;
                END""";
        WEIR.deploy("mended", worker.replace("@App:name('mended')", "").replace("FIX", "cast(v, 'int')"));
        WEIR.feed("mended", "S", "[{\"k\":\"a\",\"v\":1},{\"k\":\"a\",\"v\":\"2\"}]");
        assertThat(WEIR.deadLetters("mended", "place")).containsExactlyInAnyOrder("Plain", "PerKey", "Once");

        assertThat(WEIR.admin("POST", "/_weir/workers/mended/dead-letters/replay", "")
                        .body())
                .contains("\"count\":3");
        WEIR.feed("mended", "S", "[]");
        assertThat(WEIR.deadLetters("mended", "place")).hasSize(3);

        WEIR.define("PUT", "/mended", worker.replace("FIX", "convert(v, 'int')"));
        WEIR.query("mended", "DELETE Once ON Once.k == 'a'");
        assertThat(command("replay mended --all")).isEqualTo("3 replayed\n");
        WEIR.feed("mended", "S", "[]");
        assertThat(WEIR.deadLetters("mended", "cause")).isEmpty();
        assertThat(Stream.of("Every", "Siblings", "Once", "Plain", "PerKey")
                        .map(table -> WEIR.query("mended", "FROM " + table)))
                .containsExactly("[[\"a\"],[\"a\"]]", "[[\"a\"],[\"a\"]]", "[[\"a\"]]", "[[1],[2]]", "[[1],[2]]");
    }

    @Test
    void aDeliveryWhoseSinkHasGoneStaysADeadLetter() {
        WEIR.deploy("sinkless", "CREATE SINK S WITH (type='http', publisher.url='{{url}}') (url string)");
        WEIR.feed("sinkless", "S", "{\"url\":\"none\"}");
        await().until(() -> WEIR.deadLetters("sinkless", "id").size() == 1);
        WEIR.define("PUT", "/sinkless", "@App:name('sinkless') CREATE STREAM S (url string)");
        assertThat(WEIR.admin("POST", "/_weir/workers/sinkless/dead-letters/replay", "")
                        .body())
                .contains("\"count\":0");
        assertThat(WEIR.deadLetters("sinkless", "id")).hasSize(1);
    }

    @Test
    void aDeliveryIsReplayedUnderItsFirstKeyOrDeleted() throws IOException {
        try (Receiver receiver = new Receiver()) {
            receiver.answer = body -> 500;
            WEIR.deploy(
                    "resent",
                    "CREATE SINK S WITH (type='http', publisher.url='" + receiver.url()
                            + "', retry.attempts='1', map.payload='{{n}}') (n int)");
            WEIR.feed("resent", "S", "[{\"n\":1},{\"n\":2}]");
            List<Object> ids = await().until(() -> WEIR.deadLetters("resent", "id"), found -> found.size() == 2);
            assertThat(command("list resent").lines())
                    .hasSize(2)
                    .allMatch(line -> line.contains("the destination answered 500"));

            receiver.answer = body -> 200;
            assertThat(command("delete resent " + ids.get(0))).isEqualTo("1 deleted\n");
            assertThat(command("replay resent " + ids.get(1) + " " + ids.get(0)))
                    .isEqualTo("weir: error: the worker has no dead letter " + ids.get(0) + ", or lacks its sink\n");
            await().until(() -> receiver.accepted().equals(List.of("2")));
            assertThat(receiver.requests.stream()
                            .filter(request -> request.body().equals("2"))
                            .map(Receiver.Request::key)
                            .distinct())
                    .hasSize(1);
            assertThat(WEIR.deadLetters("resent", "id")).isEmpty();
        }
    }
}
