package dev.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunInputTest {
    private static final String ROW = "0 {\"at\":0,\"expect\":\"Out\",\"event\":{\"s\":\"x\",\"n\":1}}\n";

    @TempDir
    Path folder;

    private String run(String options, String fileName, String input) throws IOException {
        Path worker = Files.writeString(
                folder.resolve("w.sql"),
                "CREATE SOURCE S WITH (type='http', " + options
                        + ") (s string, n int); INSERT INTO Out SELECT s, n FROM S;");
        Path file = Files.writeString(folder.resolve(fileName), input.replace("¶", "\r\n"));
        StringWriter output = new StringWriter();
        PrintWriter writer = new PrintWriter(output, true);
        return Weir.execute(writer, writer, "run", worker.toString(), file.toString()) + " " + output;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            map.type='json', s='$.a.b'     | in.CSV   | Report¶¶N;S¶1;x¶
            map.type='json'                | in.txt   | n,s¶1,x
            map.type='json', n='trp:Count' | in.jsonl | {"s":"x","n":"1"}¶¶
            map.type='json', s='$.a.b'     | in.json  | {"a":{"b":"x"},"n":1}
            map.type='xml'                 | in.xml   | <event><s>x</s><n>1</n></event>
            map.type='xml'                 | in.tsv   | s\tn¶x\t1
            map.type='xml'                 | in       | [{"s":"x","n":1}]
            map.type='csv', s='1', n='0'   | in.csv   | 1,x
            map.type='csv', s='1', n='0'   | in.csv   | s,n¶x,1
            map.type='text'                | in.txt   | s:x¶n:1
            map.type='text'                | in.json  | {"s":"x","n":1}
            map.type='query'               | in.txt   | s=x&n=1¶
            """)
    void aFileIsReadAsItsNameOrTheSourceSays(String options, String fileName, String input) throws IOException {
        assertThat(run(options, fileName, input)).isEqualTo(ROW);
    }

    @Test
    void aTableWithoutAColumnSaysWhich() throws IOException {
        assertThat(run("map.type='json'", "in.csv", "s,m¶x,1"))
                .startsWith("1 ")
                .endsWith("in.csv: error: the header has no column 'n'; it must name s, n\n");
    }
}
