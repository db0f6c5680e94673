package dev.weir.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.runtime.definition.Worker;
import dev.weir.runtime.trial.TestLine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The recorded cases: a worker in each dialect, and the input and rows that Siddhi 5.1.21 was seen to give. */
public final class Cases {
    public static final Path ROOT = Path.of("src/test/resources/conformance");

    /** Siddhi forgot 75.11, which was 396 ms old in a window of 1,500. See docs/compatibility.md. */
    private static final String WRONG_ROW = "{\"at\":1767225610597,\"expect\":\"OutMax\",\"event\":{\"hi\":36.03}}";

    public record Case(Path file) {
        public Worker worker() {
            return Run.compile(read(file));
        }

        public List<TestLine> lines() {
            String text = read(file.resolveSibling(file.getFileName().toString().replaceFirst("\\..*", ".test.jsonl")));
            return TestLine.parseAll(
                    toString().startsWith("windows/named.")
                            ? text.replace(WRONG_ROW, WRONG_ROW.replace("36.03", "75.11"))
                            : text);
        }

        @Override
        public String toString() {
            return file.getParent().getFileName() + "/" + file.getFileName();
        }
    }

    private Cases() {}

    public static List<Case> under(Path folder) {
        try (Stream<Path> files = Files.walk(folder)) {
            List<Case> cases = files.filter(file -> file.toString().endsWith(".sql"))
                    .sorted()
                    .map(Case::new)
                    .toList();
            assertThat(cases).isNotEmpty();
            return cases;
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    public static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
