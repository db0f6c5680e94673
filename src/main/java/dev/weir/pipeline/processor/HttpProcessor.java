package dev.weir.pipeline.processor;

import static java.util.Objects.requireNonNull;

import dev.weir.connector.Connectors;
import dev.weir.connector.sink.DeliveryException;
import dev.weir.connector.sink.Sink;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import dev.weir.format.RawMessage;
import dev.weir.pipeline.definition.ConnectorOptions;
import dev.weir.pipeline.definition.Destination;
import dev.weir.pipeline.definition.Fields;
import dev.weir.pipeline.definition.Reading;
import dev.weir.pipeline.definition.Written;
import dev.weir.pipeline.message.Part;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.WorkerPlan;
import dev.weir.streamql.syntax.Name;
import dev.weir.streamql.syntax.Statement;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Sends each message in a request, and puts the response in its place. The request is that of an {@code http-call} sink. */
final class HttpProcessor {
    private static final String STATUS = "http_sc";
    private static final String HEADERS = "headers";
    private static final String COPIES_HEADERS = "copy_response_headers";
    private static final String STATUS_METADATA = "http_status_code";
    private static final List<String> OWN_FIELDS = Stream.concat(HttpRetries.FIELDS.stream(), Stream.of(COPIES_HEADERS))
            .toList();

    private final String name;
    private final Destination destination;
    private final Sink sink;
    private final HttpRetries retries;
    private final boolean copiesHeaders;

    private HttpProcessor(Fields request, Destination destination, Sink sink) {
        this.name = "request " + request.object().reading().nextRequest();
        this.destination = destination;
        this.sink = sink;
        this.retries = new HttpRetries(request);
        this.copiesHeaders = request.or(COPIES_HEADERS, false).flag();
    }

    static Processor read(Written settings) {
        Reading reading = settings.reading();
        Fields request = request(settings);
        Name type = new Name("http-call", settings.key().span());
        Destination destination = new ConnectorOptions(reading, type, request.except(OWN_FIELDS))
                .refuse("use 'retries'", "retry.attempts", "OnError.action", "on.error", "on.error.action")
                .refuse(
                        "each message makes one request, and becomes its response",
                        "sink.id",
                        "blocking.io",
                        "downloading.enabled",
                        "distribution.strategy")
                .with("sink.id", "call")
                .sink("request");
        Statement responses = new ConnectorOptions(reading, new Name("http-call-response", type.span()), List.of())
                .with("sink.id", "call")
                .with("http.status.code", "\\d+")
                .with("metadata", STATUS + "," + HEADERS)
                .source("response");
        WorkerPlan plan = reading.plan(List.of(), List.of(destination.syntax(), responses));
        Endpoint endpoint = destination.in(plan).sinks().get(0);
        if (!endpoint.options().isComplete()) {
            // A variable has no value here, so the pipeline will not run.
            return Processor.inTurn(List.of());
        }
        Connectors.check(plan, reading.diagnostics()::warn);
        destination.check(reading.name(), plan);
        HttpProcessor processor = new HttpProcessor(
                request,
                destination,
                Connectors.sink(reading.name(), plan, destination.in(plan), endpoint, reading.diagnostics()::warn)
                        .orElseThrow());
        Processor single =
                (batch, resources) -> processor.call(batch.get(0), resources).map(List::of);
        return single.forEach();
    }

    /** The request's fields stand in {@code request}, or else in the settings themselves. */
    private static Fields request(Written settings) {
        String owner = "the http processor";
        Fields outer = new Fields(owner, settings, settings.members());
        List<String> unused = List.of("parallel", "max_parallel");
        unused.forEach(name -> outer.warnOf(name, "the messages of a batch are sent one by one; see pipeline.threads"));
        Fields request = new Fields(owner, settings, outer.except(unused));
        if (outer.find("request").isPresent()) {
            Written inner = settings.fields(owner, "request", "parallel", "max_parallel")
                    .get("request");
            request = new Fields(owner, inner, inner.members());
        }
        ConnectorOptions.requireHttpOptions(request, OWN_FIELDS);
        request.get("url");
        return request;
    }

    /** A message that fails keeps its key, so a loop that tries it again repeats the {@code Idempotency-Key}. */
    private Uni<Part> call(Part part, Resources resources) {
        Part answered = part.derived(name);
        return Uni.createFrom()
                .item(() -> new Sink.Delivery(
                        destination.event(part),
                        answered.key(),
                        part.time(),
                        early -> Uni.createFrom().voidItem()))
                .chain(delivery ->
                        retries.send(() -> resources.send(sink, delivery).map(HttpProcessor::response), resources))
                .map(response -> retries.isSuccess(response)
                        ? withHead(answered.withContent(response.body()), response)
                        : withHead(part, response)
                                .failed(new EventException("the destination answered " + response.status())))
                .onFailure(failure -> failure instanceof DeliveryException || failure instanceof EventException)
                .recoverWithItem(failure -> part.withMetadata(metadata -> metadata.remove(STATUS_METADATA))
                        .failed((RuntimeException) failure));
    }

    private static HttpRetries.Response response(List<Sink.Answer> answers) {
        RawMessage raw = RawMessage.of(answers.get(0).events().get(0));
        Map<String, String> headers = new TreeMap<>();
        if (Json.parse(requireNonNull(raw.metadata().get(HEADERS))) instanceof Map<?, ?> fields) {
            fields.forEach((name, value) -> headers.put(Values.text(name), Values.text(value)));
        }
        return new HttpRetries.Response(
                Integer.parseInt(requireNonNull(raw.metadata().get(STATUS))), headers, raw.content());
    }

    private Part withHead(Part part, HttpRetries.Response response) {
        return part.withMetadata(metadata -> {
            if (copiesHeaders) {
                metadata.putAll(response.headers());
            }
            metadata.put(STATUS_METADATA, String.valueOf(response.status()));
        });
    }
}
