package dev.weir.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest {
    private static final String WORKER =
            "CREATE STREAM S (n int);\nINSERT INTO Out SELECT sum(n) / 4.0 AS x FROM S WINDOW TUMBLING_TIME(1 sec);\n";
    private static final String SEND = "{\"at\":1000,\"send\":\"S\",\"event\":{\"n\":2}}\n";
    private static final String EXPECT = "{\"at\":2000,\"expect\":\"Out\",\"event\":{\"x\":0.5}}\n";

    @TempDir
    Path folder;

    /** The exit status, then all output with the folder's name left out. An argument that starts with ./ is in the folder. */
    private String weir(String... arguments) {
        StringWriter output = new StringWriter();
        PrintWriter writer = new PrintWriter(output, true);
        int status = Weir.execute(
                writer,
                writer,
                Stream.of(arguments)
                        .map(argument -> argument.replaceFirst("^\\./", folder + "/"))
                        .toArray(String[]::new));
        return status + " " + output.toString().replace(folder + "/", "");
    }

    private void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    @Test
    void checkShowsEachErrorAndFails() throws IOException {
        write("good.sql", WORKER);
        assertThat(weir("check", "./")).isEqualTo("0 1 valid, 0 invalid\n");
        write("bad.sql", WORKER.replace("sum", "summ"));
        assertThat(weir("check", "./", "./none.sql"))
                .startsWith("1 bad.sql:2:24: error: there is no function 'summ'")
                .endsWith("none.sql: error: there is no such file\n1 valid, 2 invalid\n");
    }

    @Test
    void filesAsWindowsSavesThemAreReadAndOtherEncodingsAreNamed() throws IOException {
        write("bom.sql", "\uFEFF" + WORKER.replace("\n", "\r\n"));
        Files.writeString(folder.resolve("wide.sql"), "\uFEFF" + WORKER, UTF_16LE);
        Files.writeString(folder.resolve("latin.sql"), WORKER + "-- é", ISO_8859_1);
        assertThat(weir("check", "./"))
                .isEqualTo(
                        "1 latin.sql:3: error: this is not UTF-8 text; save the file as UTF-8\n2 valid, 1 invalid\n");
    }

    @Test
    void runPrintsTheLinesThatATestWouldExpect() throws IOException {
        write("w.sql", WORKER);
        write("in.jsonl", SEND + "{\"at\":5000}");
        assertThat(weir("run", "./w.sql", "./in.jsonl")).isEqualTo("0 " + EXPECT);
        write("plain.json", "[{\"n\":1},\n {\"n\":1}]");
        assertThat(weir("run", "./w.sql", "./plain.json")).isEqualTo("0 " + EXPECT.replace("2000", "1000"));
        assertThat(weir("run", "./w.sql", "./plain.json", "--stream", "T"))
                .startsWith("1 w.sql: error: there is no stream 'T'");
        write("plain.json", "{\"n\":1}\n{\"n\":true}");
        assertThat(weir("run", "./w.sql", "./plain.json"))
                .isEqualTo("1 plain.json: error: event 1: field 'n': expected an int but got true\n");
    }

    @Test
    void aTestRunsAgainstEveryWorkerOfItsName() throws IOException {
        write("w.sql", WORKER);
        write("w.other.sql", WORKER.replace("4.0", "2.0"));
        write("wider.sql", "not a worker");
        write("w.test.jsonl", SEND + EXPECT.replace("0.5", "0.5000000001"));
        assertThat(weir("test", "./w.sql")).isEqualTo("0 1 passed, 0 failed\n");
        assertThat(weir("test", "./")).isEqualTo("""
                1 FAIL w.other.sql
                w.test.jsonl:2: error: row 1 of Out differs in 'x'
                  expected {"at":2000,"expect":"Out","event":{"x":0.5000000001}}
                  but got  {"at":2000,"expect":"Out","event":{"x":1.0}}

                1 passed, 1 failed
                """);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"at":3000}                                       | row 1 of Out is extra
            {"at":1999,"expect":"Out","event":{"x":0.5}}      | :2: error: row 1 of Out is missing
            {"at":2001,"expect":"Out","event":{"x":0.5}}      | row 1 of Out differs in its time
            {"at":2000,"expect":"Out","event":{"x":0.50001}}  | row 1 of Out differs in 'x'
            {"at":2000,"expect":"Out","event":{}}             | row 1 of Out differs in 'x'
            {"at":2000,"expect":"Out","event":{"x":0.5,"y":1}} | row 1 of Out differs in 'y'
            {"expect":"S","event":{"n":2}}                    | 'S' is not an output
            {"at":5}                                          | :2: error: 'at' goes back in time
            {"send":"S","event":{"m":1}}                      | stream S has no attribute 'm'
            {"send":"T","event":{}}                           | there is no stream 'T' to send to
            {"sned":"S","event":{}}                           | did you mean 'send'?
            {"at":                                            | :2: error: malformed JSON
            """)
    void aTestFailsAtItsFirstDifference(String secondLine, String message) throws IOException {
        write("w.sql", WORKER);
        write("w.test.jsonl", SEND + secondLine);
        assertThat(weir("test", "./")).startsWith("1 FAIL").contains(message).endsWith("0 passed, 1 failed\n");
    }

    @Test
    void checkFindsPipelinesAndKnowsEachFileByItsName() throws IOException {
        String pipeline = "{\"input\":{\"type\":\"http\"},\n\"output\":{\"type\":\"log\"}}";
        write("good.pipeline.json", pipeline);
        write("slip.pipeline.json", pipeline.replace("log", "lgo"));
        write("array.pipeline.json", "[]");
        write("misnamed.sql", pipeline);
        write("other.json", "[]");
        assertThat(weir("check", "./"))
                .startsWith("1 ")
                .contains(
                        "slip.pipeline.json:2:18: error: Weir has no sink of type 'lgo'",
                        "array.pipeline.json:1:1: error: a pipeline is one JSON object",
                        "misnamed.sql:1:1: error: this is JSON, not Stream QL")
                .endsWith("1 valid, 3 invalid\n");
        assertThat(weir("run", "./good.pipeline.json", "./other.json"))
                .startsWith("1 ")
                .contains("runs only in the service");
        write("good.sql", WORKER);
        assertThat(weir("serve", "./good.sql", "./good.pipeline.json")).contains("good.sql is also named 'good'");
    }

    @Test
    void nothingToTestIsAFailure() throws IOException {
        assertThat(weir("test", "./")).startsWith("1 ").contains("this folder holds no .test.jsonl file");
        write("lonely.test.jsonl", SEND);
        assertThat(weir("test", "./")).contains("lonely.sql: error: there is no such file", "0 passed, 1 failed");
    }

    @Test
    void serveRefusesBadWorkersBeforeItStartsAnything() throws IOException {
        write("a.sql", "@App:name('same') " + WORKER);
        write("b.sql", "@App:name('same') " + WORKER);
        assertThat(weir("serve", "--data", "./data", "./")).isEqualTo("1 b.sql: error: a.sql is also named 'same'\n");
        assertThat(folder.resolve("data")).doesNotExist();
        assertThat(weir()).startsWith("2 ").contains("serve", "check", "run", "test");
    }
}
