package dev.weir.streamql;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.runtime.definition.Worker;
import dev.weir.streamql.check.Variables;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.SourceText;
import dev.weir.testing.Cases;
import dev.weir.testing.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Bad workers, and the exact words and place of each error. */
class ErrorsTest {
    private static final String DEFINITIONS = """
            CREATE STREAM Orders (id long, customer string, amount double, extra object);
            CREATE TABLE Totals (customer string, total double);
            CREATE STREAM Counts (n int);
            """;

    @Test
    void anErrorSaysWhereWhatAndWhatToDo() {
        String text = DEFINITIONS + "\n/* 😀 */\nINSERT INTO Out\nSELECT customer, ammount FROM Orders;";
        assertThat(new SourceText("orders.sql", text).show(Run.errors(text))).isEqualTo("""
                orders.sql:7:18: error: stream Orders has no attribute 'ammount'
                  SELECT customer, ammount FROM Orders;
                                   ^^^^^^^ did you mean 'amount'?""");
    }

    @Test
    void eachBadStatementIsReportedButNotItsConsequences() {
        assertThat(Run.errors(DEFINITIONS + """
                        CREATE STREAM Broken (n itn);
                        INSERT INTO A FROM Broken;
                        INSERT INTO B SELECT nope FROM Orders;
                        INSERT INTO C FROM B;
                        INSERT INTO D FROM Ordrs;
                        """))
                .extracting(Diagnostic::message)
                .containsExactly(
                        "there is no type 'itn'",
                        "stream Orders has no attribute 'nope'",
                        "there is no stream 'Ordrs'");
    }

    /** The place is between « and ». */
    @ParameterizedTest
    @CsvFileSource(resources = "/errors.tsv", delimiter = '\t', quoteCharacter = '§')
    void aBadStatementIsRefused(String statement, String message, String advice) {
        Diagnostic error =
                Run.errors(DEFINITIONS + statement.replaceAll("[«»]", "")).get(0);
        assertThat(marked(statement, error)).isEqualTo(statement);
        assertThat(error.message()).isEqualTo(message);
        assertThat(error.advice()).startsWith(requireNonNullElse(advice, ""));
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/warnings.tsv", delimiter = '\t', quoteCharacter = '§')
    void whatHasNoEffectIsWarnedOf(String statement, String message) {
        assertThat(Run.compile(DEFINITIONS + statement.replaceAll("[«»]", "")).warnings())
                .singleElement()
                .satisfies(warning -> {
                    assertThat(marked(statement, warning)).isEqualTo(statement);
                    assertThat(warning.message()).startsWith(message);
                });
    }

    private static String marked(String statement, Diagnostic diagnostic) {
        return new StringBuilder(statement.replaceAll("[«»]", ""))
                .insert(diagnostic.span().end() - DEFINITIONS.length(), '»')
                .insert(diagnostic.span().start() - DEFINITIONS.length(), '«')
                .toString();
    }

    static Stream<String> deepStatements() {
        String select = "INSERT INTO O SELECT %s AS x FROM Counts";
        return Stream.of(
                select.formatted("(".repeat(201) + "n" + ")".repeat(201)),
                select.formatted("coalesce(".repeat(20_000) + "n" + ")".repeat(20_000)),
                select.formatted("n" + "+n".repeat(100_000)),
                select.formatted("not ".repeat(100_000) + "true"),
                select.formatted("- ".repeat(100_000) + "n"),
                select.formatted("not not (".repeat(100) + "true" + ")".repeat(100)),
                select.formatted("n" + " is null".repeat(50_000)),
                "INSERT INTO O FROM Counts" + "[n > 0]".repeat(10_000),
                "@a(".repeat(10_000) + ")".repeat(10_000) + " CREATE STREAM X (n int)");
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("deepStatements")
    void nestingPastTheLimitIsRefused(String statement) {
        assertThat(Run.errors(DEFINITIONS + statement).get(0).message()).isEqualTo("this is nested more than 200 deep");
    }

    @Test
    void whatIsWithinTheLimitsRuns() {
        assertThat(Run.evaluate("coalesce(".repeat(200) + "1" + ")".repeat(200)))
                .isEqualTo(1);
        assertThat(Run.evaluate("1 == 2 or ".repeat(20_000) + "true")).isEqualTo(true);
        assertThat(Run.of(chain(200)).send("S0", 7).rows()).containsExactly("7");
        assertThat(Run.errors(chain(201)).get(0).message()).isEqualTo("this query ends a chain of more than 200");
    }

    private static String chain(int queries) {
        return "CREATE STREAM S0 (n int);"
                + IntStream.range(0, queries)
                        .mapToObj(i -> "INSERT INTO S" + (i + 1) + " SELECT max(n) AS n FROM S" + i
                                + "[n > 0] WINDOW SLIDING_LENGTH(1);")
                        .collect(joining());
    }

    @Test
    void anyDamageToAWorkerGivesADiagnosticAndNothingElse() {
        Random random = new Random(7);
        int refused = 0;
        for (Cases.Case recorded : Cases.under(Cases.ROOT)) {
            List<String> words = List.of(Cases.read(recorded.file()).split("(?<=\\W)|(?=\\W)", -1));
            for (int attempt = 0; attempt < 12; attempt++) {
                List<String> damaged = new ArrayList<>(words);
                damaged.set(
                        words.size() - 1 - random.nextInt(Math.min(90, words.size())),
                        random.nextBoolean() ? "" : words.get(random.nextInt(words.size())));
                SourceText source = new SourceText("damaged.sql", String.join("", damaged));
                try {
                    Worker.compile(source, "damaged", Variables.NONE);
                } catch (InvalidWorkerException invalid) {
                    assertThat(source.show(invalid.errors())).matches("(?s)damaged.sql:\\d+:\\d+: error: .*\\^.*");
                    refused++;
                }
            }
        }
        assertThat(refused).isGreaterThan(1000);
    }
}
