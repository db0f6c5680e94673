package dev.weir.pipeline.processor;

import static java.util.stream.Collectors.joining;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import dev.weir.pipeline.definition.Written;
import dev.weir.pipeline.message.Batch;
import dev.weir.pipeline.message.Part;
import java.util.List;
import java.util.stream.Stream;

/** One message into a batch, and a batch into one message. */
final class ArchiveProcessors {
    private static final String ARRAY = "json_array";
    private static final String LINES = "lines";

    private ArchiveProcessors() {}

    static Processor unarchive(Written settings) {
        boolean lines = isLines(settings, "the unarchive processor");
        return Processor.ofParts(part -> {
            Batch batch = new Batch();
            (lines ? part.text().lines() : items(part))
                    .forEachOrdered(text -> batch.add(
                            part.withText(text).derived("item " + batch.parts().size())));
            return batch.parts();
        });
    }

    private static Stream<String> items(Part part) {
        Object document = part.json();
        if (!(document instanceof List<?> items)) {
            throw new EventException("expected an array but got " + Values.describe(document));
        }
        return items.stream().map(Json::text);
    }

    /** The result has the first message's metadata, and the first error of any. If one does not fit, all fail. */
    static Processor archive(Written settings) {
        boolean lines = isLines(settings, "the archive processor");
        return Processor.ofBatch(batch -> {
            try {
                Part whole = batch.get(0)
                        .withText(
                                lines
                                        ? batch.stream().map(Part::text).collect(joining("\n"))
                                        : batch.stream()
                                                .map(part -> Json.text(part.json()))
                                                .collect(joining(",", "[", "]")));
                return List.of(batch.stream()
                        .flatMap(part -> part.error().stream())
                        .findFirst()
                        .map(error -> whole.failed(new EventException(error)))
                        .orElse(whole));
            } catch (EventException misfit) {
                return batch.stream().map(part -> part.failed(misfit)).toList();
            }
        });
    }

    private static boolean isLines(Written settings, String owner) {
        return settings.fields(owner, "format")
                .get("format")
                .choice(List.of(ARRAY, LINES))
                .equals(LINES);
    }
}
