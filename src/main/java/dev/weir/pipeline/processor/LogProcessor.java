package dev.weir.pipeline.processor;

import dev.weir.connector.log.LogSink;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.pipeline.definition.Fields;
import dev.weir.pipeline.definition.Interpolation;
import dev.weir.pipeline.definition.Written;
import dev.weir.pipeline.message.Part;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Logs one line for each batch, about its first message. */
final class LogProcessor {
    private LogProcessor() {}

    static Processor read(Written settings) {
        Fields fields = settings.fields("the log processor", "level", "message", "fields");
        String level = fields.or("level", "INFO").choice(List.of("TRACE", "DEBUG", "INFO", "WARN", "ERROR"));
        Interpolation message = new Interpolation(fields.get("message"));
        Optional<Function<Part, @Nullable Object>> details =
                fields.find("fields").map(given -> given.json(Interpolation::new));
        String prefix = settings.reading().name() + " : ";
        return Processor.ofBatch(batch -> {
            Part first = batch.get(0);
            try {
                LogSink.log(
                        level,
                        prefix
                                + message.apply(first)
                                + details.map(json -> " " + Json.text(json.apply(first)))
                                        .orElse(""));
            } catch (EventException unprintable) {
                LogSink.log(level, prefix + "a line could not be made: " + EventException.describe(unprintable));
            }
            return batch;
        });
    }
}
