package dev.weir.connector;

import static java.util.Objects.requireNonNull;

import dev.weir.connector.call.CallChecks;
import dev.weir.connector.call.HttpSink;
import dev.weir.connector.call.ResponseSource;
import dev.weir.connector.http.HttpSource;
import dev.weir.connector.log.LogSink;
import dev.weir.connector.sink.Sink;
import dev.weir.format.Formats;
import dev.weir.format.MessageWriter;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** The sources and sinks that Weir has. */
public final class Connectors {
    private static final Map<Component, Function<Sink.Setting, Sink>> SINKS = Map.of(
            HttpSink.COMPONENT,
            setting -> new HttpSink(setting, System.getenv()),
            HttpSink.CALL,
            setting -> new HttpSink(setting, System.getenv()),
            LogSink.COMPONENT,
            LogSink::new);

    public static final List<Component> COMPONENTS = Stream.of(
                    HttpSource.COMPONENTS, List.of(ResponseSource.COMPONENT), SINKS.keySet())
            .flatMap(Collection::stream)
            .sorted(Comparator.comparing(Component::name))
            .toList();

    private Connectors() {}

    /** Checks what ties a worker's calls to the sources of their responses. Throws {@link InvalidWorkerException}. */
    public static void check(WorkerPlan plan, Consumer<Diagnostic> warnings) {
        CallChecks.check(plan, System.getenv(), warnings);
    }

    /** Connects to nothing. Throws {@link InvalidWorkerException} if the options are unsound. */
    public static Sink sink(String worker, WorkerPlan plan, StreamPlan stream, Endpoint endpoint) {
        MessageWriter writer = Formats.writer(endpoint, stream.attributes());
        return requireNonNull(SINKS.get(endpoint.connector()))
                .apply(new Sink.Setting(worker, plan, stream, endpoint.options(), writer));
    }
}
