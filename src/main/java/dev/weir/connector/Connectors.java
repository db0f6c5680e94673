package dev.weir.connector;

import dev.weir.connector.call.CallChecks;
import dev.weir.connector.call.HttpSink;
import dev.weir.connector.call.ResponseSource;
import dev.weir.connector.email.EmailSink;
import dev.weir.connector.http.HttpSource;
import dev.weir.connector.kafka.KafkaSink;
import dev.weir.connector.kafka.KafkaSource;
import dev.weir.connector.log.LogSink;
import dev.weir.connector.mqtt.MqttSink;
import dev.weir.connector.mqtt.MqttSource;
import dev.weir.connector.s3.S3Sink;
import dev.weir.connector.sink.Sink;
import dev.weir.connector.source.Source;
import dev.weir.connector.sse.SseSink;
import dev.weir.connector.sse.SseSource;
import dev.weir.connector.stream.DatabaseSink;
import dev.weir.connector.stream.EpochSink;
import dev.weir.connector.stream.StreamSink;
import dev.weir.connector.stream.StreamSource;
import dev.weir.connector.tcp.TcpSink;
import dev.weir.connector.tcp.TcpSource;
import dev.weir.connector.websocket.WebSocketServerSink;
import dev.weir.connector.websocket.WebSocketServerSource;
import dev.weir.connector.websocket.WebSocketSink;
import dev.weir.connector.websocket.WebSocketSource;
import dev.weir.format.Formats;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.diagnostic.Diagnostic;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** The sources and sinks that Weir has. */
public final class Connectors {
    private static final Map<Component, Function<Sink.Setting, Sink>> SINKS = Map.ofEntries(
            Map.entry(HttpSink.COMPONENT, setting -> new HttpSink(setting, System.getenv())),
            Map.entry(HttpSink.CALL, setting -> new HttpSink(setting, System.getenv())),
            Map.entry(EmailSink.COMPONENT, setting -> new EmailSink(setting, System.getenv())),
            Map.entry(S3Sink.COMPONENT, setting -> new S3Sink(setting, System.getenv())),
            Map.entry(KafkaSink.COMPONENT, setting -> new KafkaSink(setting, System.getenv())),
            Map.entry(MqttSink.COMPONENT, setting -> new MqttSink(setting, System.getenv())),
            Map.entry(SseSink.COMPONENT, setting -> new SseSink(setting, System.getenv())),
            Map.entry(TcpSink.COMPONENT, setting -> new TcpSink(setting, System.getenv())),
            Map.entry(WebSocketSink.COMPONENT, setting -> new WebSocketSink(setting, System.getenv())),
            Map.entry(WebSocketServerSink.COMPONENT, setting -> new WebSocketServerSink(setting, System.getenv())),
            Map.entry(LogSink.COMPONENT, LogSink::new));

    private static final Map<Component, Function<Source.Setting, Source>> SOURCES = Map.ofEntries(
            Map.entry(KafkaSource.COMPONENT, setting -> new KafkaSource(setting, System.getenv())),
            Map.entry(MqttSource.COMPONENT, setting -> new MqttSource(setting, System.getenv())),
            Map.entry(SseSource.COMPONENT, setting -> new SseSource(setting, System.getenv())),
            Map.entry(TcpSource.COMPONENT, setting -> new TcpSource(setting, System.getenv())),
            Map.entry(WebSocketSource.COMPONENT, setting -> new WebSocketSource(setting, System.getenv())),
            Map.entry(WebSocketServerSource.COMPONENT, setting -> new WebSocketServerSource(setting, System.getenv())));

    public static final List<Component> COMPONENTS = Stream.of(
                    HttpSource.COMPONENTS,
                    List.of(ResponseSource.COMPONENT),
                    List.of(StreamSource.STREAM, StreamSource.DATABASE, StreamSink.COMPONENT, DatabaseSink.COMPONENT),
                    SINKS.keySet(),
                    SOURCES.keySet())
            .flatMap(Collection::stream)
            .sorted(Comparator.comparing(Component::name))
            .toList();

    private Connectors() {}

    /** Checks what ties a worker's calls to the sources of their responses. Throws {@link InvalidWorkerException}. */
    public static void check(WorkerPlan plan, Consumer<Diagnostic> warnings) {
        CallChecks.check(plan, System.getenv(), warnings);
        // Setting these up is what checks their options.
        StreamSource.allOf(plan);
        EpochSink.allOf(plan);
    }

    /** The sink, if its events go through the outbox. Connects to nothing. Throws {@link InvalidWorkerException}. */
    public static Optional<Sink> sink(
            String worker, WorkerPlan plan, StreamPlan stream, Endpoint endpoint, Consumer<Diagnostic> warnings) {
        return Optional.ofNullable(SINKS.get(endpoint.connector()))
                .map(make -> make.apply(new Sink.Setting(
                        worker,
                        plan,
                        stream,
                        endpoint.options(),
                        Formats.writer(endpoint, stream.attributes()),
                        warnings)));
    }

    /** The source, if it brings its messages itself. Connects to nothing. Throws {@link InvalidWorkerException}. */
    public static Optional<Source> source(
            String worker, WorkerPlan plan, StreamPlan stream, Endpoint endpoint, Consumer<Diagnostic> warnings) {
        return Optional.ofNullable(SOURCES.get(endpoint.connector()))
                .map(make -> make.apply(new Source.Setting(worker, plan, stream, endpoint.options(), warnings)));
    }
}
