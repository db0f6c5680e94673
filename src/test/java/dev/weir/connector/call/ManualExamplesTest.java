package dev.weir.connector.call;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.connector.call.Loopback.Caller;
import dev.weir.connector.call.Loopback.Server;
import dev.weir.engine.event.Json;
import dev.weir.testing.Scratch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Calls written the way that Macrometa's manual writes them, with the formats other than JSON. */
class ManualExamplesTest {
    @RegisterExtension
    final Loopback loopback = new Loopback();

    private Caller open(String worker, Server server, Map<String, String> environment) {
        return loopback.open(worker.replace("HOST", server.url()), environment);
    }

    @Test
    void xmlGoesOutAndTextComesBackWithItsHeaders() {
        Server server = loopback.serve(seen -> seen.reply(200).end("a\nb"));
        Caller sink = open("""
                CREATE SINK S WITH (type='http-call', sink.id='foo', publisher.url='HOST/foo', map.type='xml', map.payload='{{body}}') (body string);
                CREATE SOURCE R WITH (type='http-call-response', sink.id='foo', map.type='text', regex.A='((.|\\n)*)',
                    map.attributes="headers='trp:headers'", message='A[1]') (message string, headers string);
                """, server, Map.of());
        assertThat(sink.send("<item>1</item>"))
                .containsExactly("R" + Json.text(List.of("a\nb", "{\"content-length\":\"3\"}")));
        assertThat(server.last().body()).isEqualTo("<item>1</item>");
        assertThat(server.last().header("Content-Type")).startsWith("application/xml");
    }

    @Test
    void aDownloadGivesItsPathAsTextAndAFailureItsBody() throws IOException {
        Path folder = Scratch.folder().toRealPath();
        Server server = loopback.serve(seen ->
                seen.reply(seen.target().equals("/files/foo.txt") ? 200 : 404).end("text"));
        Caller sink = open("""
                CREATE SINK S WITH (type='http-call', publisher.url='HOST/files/{{name}}', downloading.enabled='true',
                    download.path='{{folder}}{{name}}', method='`GET`', sink.id='d', map.type='json') (name String, id int, folder string);
                CREATE SOURCE Saved WITH (type='http-call-response', sink.id='d', http.status.code='2\\\\d+', map.type='text', regex.A='((.|\\n)*)',
                    map.attributes="name='trp:name'", id='trp:id', file='A[1]') (name string, id string, file string);
                CREATE SOURCE Failed WITH (type='http-call-response', sink.id='d', http.status.code='4\\\\d+', map.type='text',
                    map.regex.A='((.|\\n)*)', map.attributes="error='A[1]'") (error string);
                """, server, Map.of(Downloads.FOLDER, folder.toString()));
        assertThat(sink.send("foo.txt", 75, folder + "/"))
                .containsExactly("Saved[\"foo.txt\",\"75\",\"" + folder + "/foo.txt\"]");
        assertThat(sink.send("bar.txt", 76, folder + "/")).containsExactly("Failed[\"text\"]");
        assertThat(folder.resolve("foo.txt")).hasContent("text");
    }

    @Test
    void aQueryIsMadeOfAJsonPayload() {
        Server server = loopback.accepting();
        open("""
                CREATE SINK S WITH (type='http-call', method='GET', sink.id='foo', publisher.url='HOST/foo', map.type='query',
                    map.payload="'{{body}}'") (body string);
                """, server, Map.of()).send("{\"name\":\"apple\",\"price\":55}");
        assertThat(server.last().target()).isEqualTo("/foo?name=apple&price=55");
        assertThat(server.last().header("Content-Type")).isNull();
    }
}
