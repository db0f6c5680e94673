package dev.weir.service;

import static dev.weir.service.Shared.WEIR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.engine.event.Json;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormatsIT {
    /** A sink posts to a source of the same format, so the text crosses a real socket both ways. */
    @ParameterizedTest
    @ValueSource(strings = {"json", "xml", "text", "csv", "keyvalue", "query"})
    void anEventComesBackAsItLeft(String format) {
        String url = WEIR.request("/loop" + format + "/Back").build().uri().toString();
        WEIR.deploy("loop" + format, """
                CREATE SINK Out WITH (type='http', publisher.url='%s', method='%s', map.type='%3$s') (note string, n double);
                CREATE SOURCE Back WITH (type='http', map.type='%3$s') (note string, n double);
                CREATE TABLE Came%3$s (note string, n double) AS FROM Back""".formatted(url, format.equals("query") ? "GET" : "POST", format));
        String note = Json.text("a & b=<c>, \"d\";\n+é 🙂 %41");
        WEIR.feed("loop" + format, "Out", "{\"note\":" + note + ",\"n\":1.5}");
        await().untilAsserted(() ->
                assertThat(WEIR.query("loop" + format, "FROM Came" + format)).isEqualTo("[[" + note + ",1.5]]"));
    }

    @Test
    void theCharsetOfTheContentTypeCounts() {
        WEIR.deploy(
                "latin",
                "CREATE SOURCE S WITH (type='http') (note string); CREATE TABLE Latin (note string) AS FROM S");
        HttpRequest.BodyPublisher body =
                HttpRequest.BodyPublishers.ofString("{\"note\":\"é\"}", StandardCharsets.ISO_8859_1);
        assertThat(Packaged.send(WEIR.request("/latin/S").POST(body)).message())
                .startsWith("the body is not UTF-8 text");
        Packaged.send(WEIR.request("/latin/S?wait=true")
                .header("Content-Type", "application/json; charset=ISO-8859-1")
                .POST(body));
        assertThat(WEIR.query("latin", "FROM Latin")).isEqualTo("[[\"é\"]]");
    }
}
