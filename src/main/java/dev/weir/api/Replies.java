package dev.weir.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.weir.runtime.Waking;
import dev.weir.runtime.Workers;
import dev.weir.streamql.declaration.Attribute;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The bodies of requests and replies. Macrometa's fields come first, and Weir's additions after them. */
@RegisterForReflection
final class Replies {
    private Replies() {}

    record DefinitionRequest(String definition, List<String> regions) {}

    record QueryRequest(String query) {}

    record StreamApp(
            String name,
            String definition,
            List<String> regions,
            @JsonProperty("isActive") boolean isActive,
            String status) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record StreamApps(
            int code,
            boolean error,
            List<StreamApp> streamApps,
            @Nullable List<String> warnings,
            @Nullable List<String> resetQueries) {}

    record PipelineView(
            String name,
            String definition,
            @JsonProperty("isActive") boolean isActive,
            String status) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Pipelines(
            int code,
            boolean error,
            List<PipelineView> pipelines,
            @Nullable List<String> warnings) {}

    record Validated(int code, boolean error, String errorMessage, List<String> warnings) {}

    record Sample(String name, String description, String definition) {}

    record Samples(int code, boolean error, List<Sample> streamAppSamples) {}

    record Records(
            int code,
            boolean error,
            List<List<@Nullable Object>> records,
            List<String> columns,
            List<String> warnings) {
        static Records of(Workers.Answer answer, List<String> warnings) {
            return new Records(
                    200,
                    false,
                    answer.rows().stream()
                            .map(row -> Arrays.asList(row.values()))
                            .toList(),
                    Attribute.names(answer.attributes()),
                    warnings);
        }
    }

    record DeadLetter(
            long id,
            String at,
            String stage,
            String place,
            String cause,
            String origin,
            Map<String, @Nullable Object> event) {}

    record Counted(int code, boolean error, long count) {
        static Counted of(long count) {
            return new Counted(200, false, count);
        }
    }

    record Woken(int code, boolean error, Outlook result) {
        record Outlook(boolean idle, @Nullable String next) {}

        static Woken of(Waking.Outlook outlook) {
            return new Woken(
                    200,
                    false,
                    new Outlook(
                            outlook.idle(),
                            outlook.next().map(Instant::toString).orElse(null)));
        }
    }

    record DeadLetterPage(int code, boolean error, List<DeadLetter> deadLetters) {}
}
