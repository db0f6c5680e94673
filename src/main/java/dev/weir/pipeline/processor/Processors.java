package dev.weir.pipeline.processor;

import dev.weir.pipeline.condition.Condition;
import dev.weir.pipeline.condition.Conditions;
import dev.weir.pipeline.definition.Fields;
import dev.weir.pipeline.definition.Typed;
import dev.weir.pipeline.definition.Written;
import dev.weir.pipeline.message.Part;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The processors that Weir has, and those of them that only steer others. */
public final class Processors {
    private static final Processor NOTHING = Processor.ofBatch(batch -> batch);
    private static final Condition FAILED = batch -> batch.get(0).hasFailed();

    private static final Map<String, Function<Written, Processor>> READERS = Map.ofEntries(
            Map.entry("try", Processors::attempt),
            Map.entry("catch", Processors::recover),
            Map.entry("for_each", settings -> read(settings).forEach()),
            Map.entry("conditional", Processors::conditional),
            Map.entry("while", WhileProcessor::new),
            Map.entry("filter", Processors::filter),
            Map.entry("filter_parts", settings -> filter(settings).forEach()),
            Map.entry("noop", Processors::noop),
            Map.entry("sleep", Processors::sleep),
            Map.entry("json", JsonProcessor::read),
            Map.entry("metadata", MetadataProcessor::read),
            Map.entry("unarchive", ArchiveProcessors::unarchive),
            Map.entry("archive", ArchiveProcessors::archive),
            Map.entry("http", HttpProcessor::read),
            Map.entry("javascript", ScriptProcessor::read),
            Map.entry("log", LogProcessor::read));

    private Processors() {}

    /** An array of processors, as one. */
    public static Processor read(Written array) {
        return Processor.inTurn(steps(array));
    }

    private static List<Processor> steps(Written array) {
        return array.reading().each(array.items(), item -> {
            item.reading().countProcessor(item.span());
            return Typed.read(item, "processor", READERS);
        });
    }

    private static Processor attempt(Written settings) {
        return Processor.inTurn(steps(settings).stream()
                        .map(step -> NOTHING.when(FAILED, step).forEach())
                        .toList())
                .forEach();
    }

    /** The error stays readable to the end of the block. Then it is cleared, with any that the block itself made. */
    private static Processor recover(Written settings) {
        return Processor.inTurn(List.of(read(settings), Processor.ofPart(Part::recovered)))
                .when(FAILED, NOTHING)
                .forEach();
    }

    private static Processor conditional(Written settings) {
        Fields fields = settings.fields("the conditional processor", "condition", "processors", "else_processors");
        return read(fields.orEmpty("processors"))
                .when(Conditions.read(fields.get("condition")), read(fields.orEmpty("else_processors")));
    }

    private static Processor filter(Written settings) {
        return NOTHING.when(Conditions.read(settings), Processor.ofBatch(batch -> List.of()));
    }

    private static Processor noop(Written settings) {
        settings.fields("the noop processor");
        return NOTHING;
    }

    private static Processor sleep(Written settings) {
        Duration length = settings.fields("the sleep processor", "duration")
                .get("duration")
                .duration();
        return (batch, resources) -> resources.pause(length).replaceWith(batch);
    }
}
