package dev.weir.service;

import static dev.weir.service.Shared.DATABASE;
import static dev.weir.service.Shared.WEIR;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.service.Packaged.Reply;
import dev.weir.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ServicesIT {
    private static String service(String timeout, String columns, String query) {
        return "CREATE SOURCE Asks WITH (type='http-service', source.id='s', connection.timeout='" + timeout
                + "', map.attributes.id='trp:messageId') (id string, n object);"
                + "CREATE SINK Out WITH (type='http-service-response', source.id='s', message.id='{{id}}', headers='X-N:{{n}}') (id string, n long) AS SELECT id, "
                + columns + " AS n FROM Asks" + query;
    }

    @Test
    void aStatelessServiceAnswersWithNoDatabase() {
        TestDatabase database = TestDatabase.create();
        try (Cable cable = new Cable(database.port());
                Packaged weir = Packaged.serve(
                        Map.of("WEIR_DB_URL", database.setting(cable.port()), "WEIR_SOURCE_PORTS", "false"))) {
            weir.deploy("twice", service("500", "cast(n, 'int') * 2", "[not (n is null)]"));
            weir.deploy("total", service("500", "count()", ""));
            int port = Packaged.freePort();
            weir.deploy(
                    "portless",
                    "CREATE SOURCE S WITH (type='http', receiver.url='http://127.0.0.1:" + port + "/p') (n int)");
            assertThat(Packaged.isListening(port)).isFalse();
            cable.cut();

            assertThat(weir.post("/total/Asks", "{\"n\":1}").status()).isEqualTo(503);
            Reply reply = weir.post("/twice/Asks", "{\"n\":4}", "messageId", "mine");
            assertThat(reply.body()).isEqualTo("{\"event\":{\"n\":8}}");
            assertThat(reply.headers().firstValue("X-N")).contains("8");
            assertThat(weir.post("/twice/Asks", "{\"n\":true}").message())
                    .isEqualTo("the event failed in Out: cast: expected an int but got true");
            assertThat(weir.post("/twice/Asks", "{\"n\":null}").status()).isEqualTo(504);
            assertThat(weir.post("/twice/Asks", "{}").status()).isEqualTo(400);
            cable.mend();
        }
    }

    @Test
    void aReplyFindsItsRequestOnEitherInstance() {
        WEIR.deploy("adder", service("60000", "cast(n, 'int') * 1000 + count()", ""));
        try (Packaged other = Packaged.serve(Map.of("WEIR_DB_URL", DATABASE.setting(DATABASE.port())))) {
            List<Integer> replies = IntStream.range(0, 40)
                    .parallel()
                    .mapToObj(i -> ((Number) (i % 2 == 0 ? WEIR : other)
                                    .post("/adder/Asks", "{\"n\":" + i + "}")
                                    .get("event.n"))
                            .intValue())
                    .toList();
            assertThat(replies.stream().map(n -> n / 1000))
                    .containsExactlyElementsOf(IntStream.range(0, 40).boxed().toList());
            assertThat(replies.stream().map(n -> n % 1000))
                    .containsExactlyInAnyOrderElementsOf(
                            IntStream.rangeClosed(1, 40).boxed().toList());
            assertThat(other.post("/adder/Asks", "{\"n\":true}").message())
                    .isEqualTo("the event failed in Out: the worker's dead letters have the cause");
        }
    }
}
