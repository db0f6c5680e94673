package dev.weir.service;

import static dev.weir.service.Shared.WEIR;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.service.Packaged.Reply;
import java.io.ByteArrayInputStream;
import java.net.http.HttpRequest;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IngestionIT {
    private static final String STRICT = "/strict/Orders";

    @BeforeAll
    static void deploy() {
        WEIR.deploy("strict", """
                CREATE SOURCE Orders WITH (type='http') (id int, note string);
                CREATE TABLE NeverStored (id int, note string) AS FROM Orders;
                """);
    }

    @AfterEach
    void nothingRefusedWasStored() {
        WEIR.feed("strict", "Orders", "[]");
        assertThat(WEIR.query("strict", "FROM NeverStored")).isEqualTo("[]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            [{"id":1,"note":"a"},{"id":2}]              | event 1: field 'note' is missing
            [{"id":1,"note":"a"},{"id":"x","note":"b"}] | event 1: field 'id': expected an int but got the string "x"
            [{"id":1,"note":"a"},{"id":                 | (near /1/id)
            ``                                          | the body is empty
            """)
    void aRequestWithOneBadEventIsRefusedWhole(String body, String cause) {
        Reply reply = WEIR.post(STRICT, body);
        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.message()).contains(cause);
    }

    @Test
    void inputPastALimitIsRefused() {
        byte[] huge = " ".repeat(16 * 1024 * 1024 + 1).getBytes(UTF_8);
        for (String path : List.of(STRICT, Packaged.APPS)) {
            for (HttpRequest.BodyPublisher body : List.of(
                    HttpRequest.BodyPublishers.ofByteArray(huge),
                    HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(huge)))) {
                Reply reply = Packaged.send(WEIR.request(path)
                        .header("Authorization", "apikey " + Packaged.KEY)
                        .POST(body));
                assertThat(reply.status()).isEqualTo(413);
                assertThat(reply.message()).isEqualTo("the body is larger than the limit of 16 MB");
            }
        }
        assertThat(WEIR.post(STRICT, "[" + " ".repeat(16 * 1024 * 1024 - 2) + "]")
                        .status())
                .isEqualTo(202);
        assertThat(WEIR.post(STRICT, "[".repeat(100_000)).message()).isEqualTo("the JSON is nested more than 200 deep");
        assertThat(WEIR.post(STRICT, "{\"id\":1,\"note\":\"\"}\n".repeat(100_001))
                        .status())
                .isEqualTo(413);
    }

    @Test
    void otherRoutesMethodsAndEncodingsAreRefused() {
        assertThat(WEIR.post("/strict/Unknown", "{}").status()).isEqualTo(404);
        assertThat(WEIR.post("/strict/NeverStored", "{}").status()).isEqualTo(404);
        assertThat(WEIR.call("GET", STRICT, "").headers().firstValue("Allow")).contains("POST");
        assertThat(WEIR.post(STRICT + "?wait=soon", "{\"id\":1,\"note\":\"\"}").status())
                .isEqualTo(400);
        assertThat(WEIR.post(STRICT, "{\"id\":1,\"note\":\"\"}", "Content-Encoding", "br")
                        .status())
                .isEqualTo(415);
        assertThat(WEIR.admin("GET", "/_fabric/other" + Packaged.APPS, "").status())
                .isEqualTo(404);
    }

    @Test
    void aSourceMapsPathsAndHeadersBehindItsOwnPassword() {
        WEIR.deploy("mapped", """
                @source(type='http', receiver.url='/hooks/mapped', basic.auth.username='shop', basic.auth.password='${token}',
                    @map(type='json', enclosing.element='$.items', @attributes(sku='product.sku', product='product', sender='trp:X-Sender')))
                define stream Items (sku int, product string, sender string);
                define table Mapped (sku int, product string, sender string);
                from Items insert into Mapped;
                """);
        String body = "{\"items\":[{\"product\":{\"sku\":7}},{\"product\":{\"sku\":8}}]}";
        String credentials = "Basic " + Base64.getEncoder().encodeToString(("shop:" + Shared.SECRET).getBytes(UTF_8));
        assertThat(WEIR.post("/hooks/mapped", body, "X-Sender", "a").status()).isEqualTo(401);
        assertThat(WEIR.post("/hooks/mapped", body, "X-Sender", "a", "Authorization", "Basic c2hvcDp4")
                        .status())
                .isEqualTo(401);
        assertThat(WEIR.post("/hooks/mapped?wait=true", body, "x-sender", "till", "Authorization", credentials)
                        .get("result.accepted"))
                .isEqualTo(2);
        assertThat(WEIR.query("mapped", "FROM Mapped"))
                .isEqualTo("[[7,\"{\\\"sku\\\":7}\",\"till\"],[8,\"{\\\"sku\\\":8}\",\"till\"]]");
    }
}
