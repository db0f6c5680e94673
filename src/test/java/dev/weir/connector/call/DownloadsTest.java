package dev.weir.connector.call;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.connector.call.Loopback.Caller;
import dev.weir.connector.call.Loopback.Server;
import dev.weir.engine.event.EventException;
import dev.weir.testing.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DownloadsTest {
    private static final String CONTENT = "0123456789".repeat(50_000);

    @RegisterExtension
    final Loopback loopback = new Loopback();

    private final Server server =
            loopback.serve(seen -> seen.reply(seen.target().endsWith("missing") ? 404 : 200)
                    .end(seen.target().endsWith("missing") ? "{\"why\":\"gone\"}" : CONTENT));
    private Path outside;
    private Path folder;

    @BeforeEach
    void makeFolders() throws IOException {
        outside = Scratch.folder().toRealPath();
        folder = Files.createDirectory(outside.resolve("in"));
    }

    private Caller sink(Map<String, String> environment) {
        return loopback.open(
                "CREATE SINK S WITH (type='http-call', sink.id='c', method='`GET`', publisher.url='" + server.url()
                        + "/?{{name}}', downloading.enabled='true', download.path='{{name}}') (name string);"
                        + ResponsesTest.source("Saved", ", map.attributes.file='$'", "file string")
                        + ResponsesTest.source("Failed", ", http.status.code='404'", "why string"),
                environment);
    }

    private Caller sink() {
        return sink(Map.of(Downloads.FOLDER, folder.toString()));
    }

    @Test
    void aSuccessIsSavedAndItsPathIsTheMessage() {
        Caller sink = sink();
        assertThat(sink.send("a/b.txt")).containsExactly("Saved[\"" + folder + "/a/b.txt\"]");
        assertThat(sink.send(folder + "/a/../a/b.txt")).containsExactly("Saved[\"" + folder + "/a/b.txt\"]");
        assertThat(sink.send("missing")).containsExactly("Failed[\"gone\"]");
        assertThat(folder.resolve("a/b.txt")).hasContent(CONTENT);
        assertThat(Scratch.shell(folder, "find . -type f")).isEqualTo("./a/b.txt\n");
    }

    @ParameterizedTest
    @CsvSource({
        "../x, leads out of WEIR_DOWNLOAD_DIR",
        "a/../../x, leads out of WEIR_DOWNLOAD_DIR",
        "OUT/x, leads out of WEIR_DOWNLOAD_DIR",
        "OUT/inner/x, leads out of WEIR_DOWNLOAD_DIR",
        "door/x, passes through a symbolic link",
        "link, passes through a symbolic link",
        "file/x, passes through a file",
        "'', names a folder",
        "new/, names a folder",
        "aNULb, holds a character that no file's name can"
    })
    void anEventCannotLeaveTheFolder(String path, String reason) {
        Scratch.shell(folder, "ln -s .. door && ln -s ../x link && touch file");
        assertThat(sink().failure(path.replace("OUT", outside.toString()).replace("NUL", "\0")))
                .isInstanceOf(EventException.class)
                .hasMessage("download.path " + reason + " for this event");
        assertThat(server.seen()).isEmpty();
        assertThat(Scratch.shell(outside, "find . -type f")).isEqualTo("./in/file\n");
    }

    @Test
    void aDownloadPastTheLimitLeavesNothing() {
        assertThat(sink(Map.of(Downloads.FOLDER, folder.toString(), "WEIR_MAX_DOWNLOAD", "100k"))
                        .failure("big"))
                .isInstanceOf(EventException.class)
                .hasMessage("the download is larger than WEIR_MAX_DOWNLOAD, which is 100K");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void withNoFolderNoCallIsMade() {
        assertThat(sink(Map.of()).failure("a"))
                .hasMessage("downloads need a folder: set WEIR_DOWNLOAD_DIR to one that exists");
        assertThat(server.seen()).isEmpty();
    }
}
