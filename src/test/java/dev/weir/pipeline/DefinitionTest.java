package dev.weir.pipeline;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.weir.format.Message;
import dev.weir.format.RawMessage;
import dev.weir.runtime.definition.Worker;
import dev.weir.service.Receiver;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.diagnostic.SourceText;
import dev.weir.testing.Cases;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class DefinitionTest {
    private static final String EXAMPLE = Cases.read(Path.of("examples/pipeline/payments.pipeline.json"));
    private static final String MANUAL = Cases.read(Path.of("docs/pipelines.md"));

    /** The place is between « and ». */
    @ParameterizedTest
    @CsvFileSource(resources = "/pipelines/errors.tsv", delimiter = '\t', quoteCharacter = '§')
    void anErrorHasItsPlaceAndCause(String field, String marked, String message, @Nullable String advice) {
        String definition = switch (field) {
            case "processor" -> Rig.definition("[" + marked + "]");
            case "input" -> "{\"input\":" + marked + ",\"output\":{\"type\":\"log\"}}";
            case "output" -> "{\"input\":{\"type\":\"http\"},\"output\":" + marked + "}";
            default -> marked;
        };
        String plain = definition.replaceAll("[«»]", "");
        Diagnostic error = errors(plain).get(0);
        assertThat(error.message()).startsWith(message).doesNotContain(Rig.SECRET);
        assertThat(error.advice()).startsWith(requireNonNullElse(advice, ""));
        assertThat(new StringBuilder(plain)
                        .insert(plain.offsetByCodePoints(0, error.span().end()), '»')
                        .insert(plain.offsetByCodePoints(0, error.span().start()), '«'))
                .hasToString(definition);
    }

    @Test
    void oneBadProcessorDoesNotHideTheNext() {
        assertThat(errors(Rig.definition("[{\"type\":\"one\"},{\"try\":[{\"type\":\"two\"}]}]")))
                .extracting(Diagnostic::message)
                .containsExactly("Weir has no processor of type 'one'", "Weir has no processor of type 'two'");
    }

    @Test
    void sizeAndDepthAreLimited() {
        String outputs = String.join(",", Collections.nCopies(33, "{\"type\":\"log\"}"));
        assertThat(Stream.of(
                                Rig.definition(" ".repeat(300_000) + "[]"),
                                Rig.definition("[{\"try\":".repeat(5000)),
                                Rig.definition(
                                        "[" + String.join(",", Collections.nCopies(201, "{\"type\":\"noop\"}")) + "]"),
                                "{\"input\":{\"type\":\"http\"},\"output\":{\"broker\":{\"outputs\":[" + outputs
                                        + "]}}}")
                        .map(definition -> errors(definition).get(0).message()))
                .containsExactly(
                        "a pipeline has at most 262144 characters",
                        "the pipeline is nested more than 64 deep",
                        "a pipeline has at most 200 processors",
                        "a pipeline has at most 32 outputs");
    }

    @Test
    void whatHasNoEffectIsWarnedOf() {
        assertThat(Rig.compile(Rig.definition("""
                        [{"json":{"operator":"delete","path":"a","value":1}},
                         {"http":{"parallel":true,"request":{"url":"http://localhost","chunk.disabled":true}}}]""")).warnings())
                .extracting(Diagnostic::message)
                .containsExactly(
                        "'value' has no effect", "'parallel' has no effect", "option 'chunk.disabled' has no effect");
    }

    @Test
    void variablesWithNoValueKeepItFromRunning() {
        Worker worker = Rig.compile(Rig.definition("""
                [{"http":{"url":"${a}"}},{"sleep":{"duration":"${b}"}},{"json":{"operator":"delete","path":"${c}"}},
                 {"log":{"message":"${d} ${e:-given}"}}]"""));
        assertThat(worker.plan().unsetVariables())
                .extracting(Diagnostic::message)
                .containsExactly(
                        "${a} has no value here",
                        "${b} has no value here",
                        "${c} has no value here",
                        "${d} has no value here");
    }

    @Test
    void theInputKeepsOnlyTheMetadataThatIsNamed() {
        Worker worker = Rig.compile("""
                {"input":{"http":{"metadata":["A"]}},
                 "pipeline":{"processors":[{"filter":{"metadata":{"key":"B","operator":"exists"}}}]},
                 "output":{"http":{"url":"http://localhost/${!metadata:C}"}}}""");
        Message request = new Message(new byte[0], Optional::of, 1);
        assertThat(RawMessage.of(worker.intakes().get(0).reader().read(request).get(0))
                        .metadata())
                .containsOnlyKeys("A", "B", "C", "Content-Type");
    }

    @Test
    void aPipelineThatDropsAllStillRunsItsProcessors() {
        assertThat(Rig.compile("{\"input\":{\"type\":\"http\"},\"output\":{\"type\":\"drop\"}}")
                        .isInstant())
                .isFalse();
    }

    @Test
    void aDamagedDefinitionIsRefusedOrAcceptedButNeverCrashes() {
        Random random = new Random(18);
        List<MatchResult> tokens = Pattern.compile("\"[^\"]*\"|\\d+|\\S")
                .matcher(EXAMPLE)
                .results()
                .toList();
        List<String> others =
                List.of("", "null", "[]", "{}", "-1", "\"\"", "\"${!\"", "\"type\"", "\"${x}\"", "\"{{a}}\"");
        int refused = 0;
        for (int i = 0; i < 300; i++) {
            MatchResult token = tokens.get(random.nextInt(tokens.size()));
            String damaged = EXAMPLE.substring(0, token.start())
                    + others.get(random.nextInt(others.size()))
                    + EXAMPLE.substring(token.end());
            try {
                Rig.compile(damaged);
            } catch (InvalidWorkerException invalid) {
                assertThat(new SourceText("damaged", damaged).show(invalid.errors()))
                        .containsPattern("^damaged:\\d+:\\d+: error: ");
                refused++;
            }
        }
        assertThat(refused).isBetween(200, 299);
    }

    @Test
    void theManualsExampleGivesWhatItsTableSays() {
        List<MatchResult> rows = found("\\| `(\\{.*)` \\| `(\\{.*)` \\|");
        try (Rig rig = new Rig(found("(?s)```json\n(.*?)```").get(0).group(1))) {
            assertThat(rows)
                    .hasSize(2)
                    .allSatisfy(row -> assertThat(rig.send(row.group(1))).containsExactly(row.group(2)));
        }
    }

    @Test
    void theManualsPatternsAreValid() {
        assertThat(found("(?m)^\\| [A-Z][^|]* \\| `(\\{.*)` \\|$"))
                .hasSize(5)
                .allSatisfy(row -> assertThat(Rig.compile(Rig.definition("[" + row.group(1) + "]"))
                                .warnings())
                        .isEmpty());
    }

    @Test
    void theExampleGivesWhatItsReadmeSays() throws IOException {
        try (Receiver shop = new Receiver();
                Rig rig = new Rig(EXAMPLE.replace("http://localhost:9000", shop.url()))) {
            shop.answer = body -> 200;
            shop.reply = body -> body.replace("}", ",\"score\":9}");
            assertThat(rig.route("{\"id\":7,\"amount\":9.5}"))
                    .isEqualTo(Map.of("scored", List.of("{\"id\":7,\"cents\":950,\"score\":9}")));
            String failed = requireNonNull(rig.route("{\"id\":7,\"amount\":-1}").get("failed"))
                    .get(0);
            assertThat(Cases.read(Path.of("examples/pipeline/README.md")))
                    .contains("failed : " + failed.replaceFirst(" ! .*", "\n"));
        }
    }

    private static List<MatchResult> found(String pattern) {
        return Pattern.compile(pattern).matcher(MANUAL).results().toList();
    }

    private static List<Diagnostic> errors(String definition) {
        InvalidWorkerException invalid =
                catchThrowableOfType(InvalidWorkerException.class, () -> Rig.compile(definition));
        assertThat(invalid).as("an error").isNotNull();
        return invalid.errors();
    }
}
