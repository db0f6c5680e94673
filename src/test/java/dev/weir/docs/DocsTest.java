package dev.weir.docs;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.trial.EmittedRow;
import dev.weir.runtime.trial.Expectations;
import dev.weir.runtime.trial.TestLine;
import dev.weir.runtime.trial.Trial;
import dev.weir.testing.Cases;
import dev.weir.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DocsTest {
    /** A worker, and the test file that follows it at once, if one does. */
    private static final Pattern EXAMPLE =
            Pattern.compile("```sql\n(.*?)```(?:\\s*```jsonl\n(.*?)```)?", Pattern.DOTALL);

    private static final Pattern LINK = Pattern.compile("]\\(([^)#:]+)(?:#[^)]*)?\\)");

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.walk(Path.of("docs"))) {
            return Stream.concat(Stream.of(Path.of("./README.md")), docs.filter(Files::isRegularFile))
                    .toList();
        }
    }

    @Test
    void theReferencePagesAreFresh() throws IOException {
        for (Map.Entry<String, String> page : ReferencePages.all().entrySet()) {
            Path file = Path.of("docs/reference", page.getKey());
            if (Boolean.getBoolean("updateDocs")) {
                Files.writeString(file, page.getValue());
            }
            assertThat(Cases.read(file))
                    .as("%s is stale; run mvn test -Dtest=DocsTest -DupdateDocs", file)
                    .isEqualTo(page.getValue());
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void examplesRunAndLinksLeadSomewhere(Path page) {
        String text = Cases.read(page);
        EXAMPLE.matcher(text).results().forEach(example -> {
            Worker worker = Run.compile(example.group(1));
            assertThat(worker.warnings())
                    .as(example.group(1))
                    .allMatch(warning -> warning.message().endsWith("has no value here"));
            List<TestLine> lines = TestLine.parseAll(requireNonNullElse(example.group(2), ""));
            List<EmittedRow> rows = new ArrayList<>();
            lines.forEach(Trial.inMemory(worker, rows::add, failure -> {
                throw new AssertionError(failure.describe());
            })::play);
            assertThat(Expectations.firstDifference(worker.plan(), lines, rows))
                    .as(example.group(1))
                    .isEmpty();
        });
        LINK.matcher(text)
                .results()
                .forEach(link -> assertThat(page.resolveSibling(link.group(1))).exists());
    }

    @Test
    void theReadmeShowsTheQuickstartAsItIs() {
        assertThat(Cases.read(Path.of("README.md"))).contains(Cases.read(Path.of("examples/quickstart/orders.sql")));
    }
}
