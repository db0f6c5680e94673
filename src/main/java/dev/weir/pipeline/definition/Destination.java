package dev.weir.pipeline.definition;

import dev.weir.connector.Connectors;
import dev.weir.format.RawMessage;
import dev.weir.pipeline.message.Part;
import dev.weir.streamql.diagnostic.InvalidWorkerException;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.ErrorAction;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import dev.weir.streamql.syntax.Statement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A stream with a sink. Its events are raw messages, then their errors, then the values of the functions in the sink's options. */
public final class Destination {
    /** What the attribute for a function starts with. */
    static final String FUNCTION_MARK = "!";

    private static final String FUNCTION = "{{" + FUNCTION_MARK;

    private final Statement.StreamSyntax syntax;
    private final List<MessageFunction> functions;

    Destination(Statement.StreamSyntax syntax, List<MessageFunction> functions) {
        this.syntax = syntax;
        this.functions = functions;
    }

    public Statement.StreamSyntax syntax() {
        return syntax;
    }

    public StreamPlan in(WorkerPlan plan) {
        return plan.stream(syntax.name().text()).orElseThrow();
    }

    /** Throws {@link EventException} if a function has no value for the message. */
    public @Nullable Object[] event(Part part) {
        @Nullable
        Object[] values = new RawMessage(part.content(), part.metadata())
                .values(syntax.attributes().size());
        int slot = RawMessage.ATTRIBUTES.size();
        values[slot] = part.error().orElse(null);
        for (MessageFunction function : functions) {
            values[++slot] = function.value().apply(part);
        }
        return values;
    }

    /** Refuses what the sink would accept but a pipeline cannot honour. */
    public void check(String pipeline, WorkerPlan plan) {
        for (Endpoint sink : in(plan).sinks()) {
            if (sink.onError() == ErrorAction.STREAM) {
                throw sink.options().span().error("a pipeline has no fault streams", "set on.error to log or wait");
            }
            sink.options().given().forEach((key, option) -> {
                if (option.written().contains(FUNCTION)
                        && sink.options().isComplete()
                        && isFixed(pipeline, plan, sink, key, option)) {
                    throw option.span()
                            .error("option '" + key + "' is the same for all messages, so it cannot hold a function");
                }
            });
        }
    }

    /** A declaration does not say whether its option takes placeholders. One that does refuses an unknown attribute. */
    private boolean isFixed(String pipeline, WorkerPlan plan, Endpoint sink, String key, Option option) {
        Map<String, Option> given = new LinkedHashMap<>(sink.options().given());
        given.put(key, new Option(option.value().replace(FUNCTION, "{{?"), option.written(), option.span()));
        Endpoint probe = new Endpoint(
                sink.connector(),
                sink.format(),
                new Options(given, true, option.span()),
                sink.mappings(),
                sink.onError());
        try {
            return Connectors.sink(pipeline, plan, in(plan), probe, warning -> {})
                    .isPresent();
        } catch (InvalidWorkerException refused) {
            return false;
        }
    }
}
