package dev.weir.pipeline.definition;

import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import dev.weir.pipeline.message.DotPath;
import dev.weir.pipeline.message.Part;
import dev.weir.streamql.diagnostic.Spelling;
import dev.weir.streamql.syntax.Name;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What {@code ${!name}} or {@code ${!name:argument}} stands for.
 *
 * @param call the text between the mark and the closing brace
 */
record MessageFunction(String call, Function<Part, String> value) {
    static final String OPENING = "${!";

    /** The call is the first group. One that is not closed has no second. */
    static final Pattern CALL = Pattern.compile("\\$\\{!([^{}\"]*+)(})?");

    private static final Map<String, Function<Part, String>> PLAIN = Map.of(
            "error", part -> part.error().orElse(""),
            "content", Part::text,
            "metadata_json_object", part -> Json.text(part.metadata()),
            "timestamp_unix", part -> String.valueOf(Instant.now().getEpochSecond()),
            "timestamp_unix_nano", part -> String.valueOf(ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now())),
            "uuid_v4", part -> UUID.randomUUID().toString());

    private static final List<String> NAMES = Stream.concat(
                    PLAIN.keySet().stream(), Stream.of("json_field:path", "metadata:key"))
            .sorted()
            .toList();

    /** The function that {@link #CALL} found in the value. */
    static MessageFunction of(MatchResult found, Written place) {
        if (found.group(2) == null) {
            throw place.span().error("a function is not closed", "write ${!name} or ${!name:argument}");
        }
        String call = found.group(1).strip();
        return new MessageFunction(
                call, Optional.ofNullable(PLAIN.get(call)).orElseGet(() -> withArgument(call, place)));
    }

    private static Function<Part, String> withArgument(String call, Written place) {
        if (call.matches(".*,-?\\d+")) {
            throw place.span()
                    .error("a function sees only the message at hand", "remove the number from ${!" + call + "}");
        }
        String argument = call.substring(call.indexOf(':') + 1);
        if (call.startsWith("json_field:")) {
            DotPath path =
                    place.child(new Name("json_field", place.span()), argument).path();
            return part -> {
                Object found = part.field(path);
                return Values.text(DotPath.isMissing(found) ? null : found);
            };
        }
        if (call.startsWith("metadata:")) {
            place.reading().keepMetadata(argument);
            return part -> part.metadata().getOrDefault(argument, "");
        }
        throw place.span().error("there is no function '" + call + "'", Spelling.advice(call, NAMES));
    }
}
