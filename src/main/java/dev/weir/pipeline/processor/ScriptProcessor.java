package dev.weir.pipeline.processor;

import static java.util.Objects.requireNonNullElseGet;
import static java.util.stream.Collectors.joining;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.function.script.Script;
import dev.weir.pipeline.definition.Written;
import dev.weir.pipeline.message.Part;
import dev.weir.streamql.declaration.Type;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** Runs JavaScript on each message. */
final class ScriptProcessor {
    /** The code is the body of the last function, and starts on the first line. */
    private static final String OPENING = "(code => data => { const result = code(...data); "
            + "return [result !== undefined, result, data[1]] })(function (content, metadata, error) {";

    private static final String CLOSING = "\n})";

    private final String program;

    /** A script is for one thread at a time, so there are as many as have ever run at once. */
    private final Queue<Script> idle = new ConcurrentLinkedQueue<>();

    private ScriptProcessor(String program) {
        this.program = program;
    }

    /** The code has no variables, since JavaScript has its own use for their form. */
    static Processor read(Written settings) {
        Written written = settings.fields("the javascript processor", "code").get("code");
        List<Written> lines = written.isArray() ? written.items() : List.of(written);
        String code = lines.stream().map(Written::literal).collect(joining("\n"));
        Script.syntaxError(OPENING + code + CLOSING, code).ifPresent(error -> {
            throw written.span().error(error);
        });
        return Processor.ofPart(new ScriptProcessor(OPENING + code + CLOSING)::run);
    }

    private Part run(Part part) {
        @Nullable
        Object[] arguments = {part.text(), part.metadata(), part.error().orElse(null)};
        Script script =
                requireNonNullElseGet(idle.poll(), () -> new Script(program, System::currentTimeMillis, Type.OBJECT));
        try {
            if (!(script.call(arguments) instanceof List<?> outcome
                    && outcome.size() == 3
                    && outcome.get(2) instanceof Map<?, ?> left)) {
                throw new EventException("the code must be the body of one function");
            }
            return (Boolean.TRUE.equals(outcome.get(0)) ? part.withText(Values.text(outcome.get(1))) : part)
                    .withMetadata(metadata -> {
                        metadata.clear();
                        left.forEach((key, value) -> metadata.put(Values.text(key), Values.text(value)));
                    });
        } finally {
            idle.add(script);
        }
    }
}
