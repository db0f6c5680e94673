package dev.weir.blackbox;

import static dev.weir.blackbox.Artifact.WEIR;
import static dev.weir.blackbox.Artifact.accept;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.weir.format.Formats;
import dev.weir.service.Packaged;
import dev.weir.service.Receiver;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.http.HttpRequest;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class FormatsIT {
    /** One event in each format, as a sink writes it and a source reads it. */
    private static final Map<String, String> MESSAGES = Map.of(
            "json", "{\"event\":{\"s\":\"é&\",\"n\":1}}",
            "xml", "<events><event><s>é&amp;</s><n>1</n></event></events>",
            "text", "s:\"é&\",\nn:1",
            "csv", "é&,1",
            "keyvalue", "s=%C3%A9%26&n=1",
            "query", "?s=%C3%A9%26&n=1",
            "avro", "\006é&\002",
            "protobuf", "\n\003é&\020\001");

    @Test
    void everyFormatIsReadAndWritten() throws IOException {
        // The first is refused, and PipelineIT has the second.
        assertThat(Formats.COMPONENTS)
                .filteredOn(format -> !List.of("binary", "raw").contains(format.name()))
                .allMatch(format -> MESSAGES.containsKey(format.name()));
        try (Receiver receiver = new Receiver()) {
            WEIR.deploy(
                    "formats",
                    MESSAGES.keySet().stream()
                            .map(format -> """
                            CREATE SOURCE In_FORMAT WITH (type='http', map.type='FORMAT') (s string, n int);
                            CREATE SINK Out_FORMAT WITH (type='http', map.type='FORMAT', publisher.url='URL/FORMAT')
                                (s string, n int) AS FROM In_FORMAT;
                            """.replace("FORMAT", format).replace("URL", receiver.url()))
                            .collect(joining()));
            MESSAGES.forEach((format, message) -> {
                boolean inUrl = message.startsWith("?");
                accept("/formats/In_" + format + (inUrl ? message : ""), inUrl ? "" : message);
            });
            await().untilAsserted(() -> assertThat(receiver.requests)
                    .map(request -> request.target() + request.body().stripTrailing())
                    .containsExactlyInAnyOrderElementsOf(MESSAGES.entrySet().stream()
                            .map(message -> "/" + message.getKey() + message.getValue())
                            .toList()));
        }
    }

    @Test
    void xpathsAndPatternsMapAndMalformedXmlIsExplained() {
        WEIR.deploy("mapped", """
                CREATE SOURCE X WITH (type='http', map.type='xml')
                    (a string = 'concat(@id, "-", count(item), "-", normalize-space(item[last()]))', b string = 'note');
                CREATE SOURCE T WITH (type='http', map.type='text', regex.A='(\\w+) took (\\d+)') (a string = 'A[1]', b string = 'A[2]');
                CREATE TABLE Mapped (a string, b string) AS FROM X;
                INSERT INTO Mapped FROM T""");
        accept("/mapped/X", "<order id='7'><item>tea</item><item> a  cake </item><note><b>é &lt;</b></note></order>");
        accept("/mapped/T", "boiling took 90 ms");
        assertThat(WEIR.query("mapped", "FROM Mapped"))
                .isEqualTo("[[\"7-2-a cake\",\"<b>é &lt;</b>\"],[\"boiling\",\"90\"]]");
        assertThat(WEIR.post("/mapped/X", "<order><item></order>").message())
                .contains("malformed XML at line 1", "must be terminated by the matching end-tag");
        assertThat(WEIR.define(
                                "POST",
                                "/validate",
                                "@App:name('x') CREATE SOURCE X WITH (type='http', map.type='xml') (a string = 'a[')")
                        .message())
                .contains("is not an XPath");
    }

    @Test
    void aBodyMayBeInAnyCharsetAndCompressed() throws IOException {
        WEIR.deploy(
                "charsets", "CREATE SOURCE S WITH (type='http') (s string); CREATE TABLE Decoded (s string) AS FROM S");
        String body = "{\"s\":\"Ж\"}";
        List<String> charsets = List.of("KOI8-R", "Shift_JIS", "UTF-32LE");
        for (String charset : charsets) {
            send(body.getBytes(Charset.forName(charset)), "Content-Type", "application/json; charset=" + charset);
        }
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream zip = new GZIPOutputStream(zipped)) {
            zip.write(body.getBytes(UTF_8));
        }
        send(zipped.toByteArray(), "Content-Encoding", "gzip");
        assertThat(WEIR.query("charsets", "FROM Decoded")).isEqualTo("[[\"Ж\"],[\"Ж\"],[\"Ж\"],[\"Ж\"]]");
    }

    @Test
    void schemasAreParsedAndTheirErrorsExplained() {
        WEIR.deploy("schemas", """
                CREATE SOURCE A WITH (type='http', map.type='avro', map.schema.def='{"type":"record","name":"R","fields":[\
                        {"name":"price","type":{"type":"bytes","logicalType":"decimal","precision":4,"scale":2}}]}')
                    (n double = 'price');
                CREATE SOURCE P WITH (type='http', map.type='protobuf', map.schema.def='syntax = "proto3";\
                        import "google/protobuf/timestamp.proto"; message M { google.protobuf.Timestamp at = 1; }')
                    (n double = 'at.seconds');
                CREATE TABLE Parsed (n double) AS FROM A;
                INSERT INTO Parsed FROM P""");
        accept("/schemas/A", "\002\175");
        accept("/schemas/P", "\n\002\010\007");
        assertThat(WEIR.query("schemas", "FROM Parsed")).isEqualTo("[[1.25],[7.0]]");
        assertThat(WEIR.post("/schemas/P", "\n\002\010").message())
                .isEqualTo("malformed Protobuf: field 'at.seconds': the message ends too soon");
    }

    private static void send(byte[] body, String header, String value) {
        Packaged.Reply reply = Packaged.send(WEIR.request("/charsets/S?wait=true")
                .header(header, value)
                .POST(HttpRequest.BodyPublishers.ofByteArray(body)));
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
    }
}
