package dev.weir.connector.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import dev.weir.format.Formats;
import dev.weir.format.Message;
import dev.weir.format.MessageReader;
import dev.weir.format.MessageTooLargeException;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.declaration.Type;
import dev.weir.streamql.diagnostic.Span;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A source that makes events of the responses to a sink's calls. It is safe for many threads. */
public final class ResponseSource {
    static final OptionDeclaration SINK_ID = OptionDeclaration.text(
                    "sink.id", "The name that ties an `http-call` sink to the sources of its responses.")
            .required();
    private static final OptionDeclaration STATUS = OptionDeclaration.text(
                    "http.status.code", "A regular expression for the status codes to take, such as `2\\d+`.")
            .orElse("200");
    private static final OptionDeclaration STREAMING = OptionDeclaration.flag(
            "allow.streaming.responses",
            false,
            "Whether each line, or server-sent event, is a message that is taken as it arrives, at least once.");
    public static final Component COMPONENT = new Component(
            Component.Role.SOURCE,
            "http-call-response",
            List.of(),
            "Takes events from the responses to an `http-call` sink, once for each call.",
            List.of(SINK_ID, STATUS, STREAMING));

    private static final String PROPERTY = "trp:";
    private static final int MOST_EVENTS = 100_000;

    private final StreamPlan stream;
    private final Endpoint endpoint;
    private final List<Attribute> calling;
    private final MessageReader reader;
    private final Set<Integer> statuses;
    private final boolean readsJson;
    private final boolean ignoresBody;

    /** For each attribute, the slot of the calling event that it is mapped to, or -1. */
    private final int[] carried;

    ResponseSource(StreamPlan stream, Endpoint endpoint, List<Attribute> calling) {
        List<Optional<String>> properties = stream.attributes().stream()
                .map(attribute -> Optional.ofNullable(endpoint.mappings().get(attribute.name()))
                        .map(Option::value)
                        .filter(mapping -> mapping.startsWith(PROPERTY))
                        .map(mapping -> mapping.substring(PROPERTY.length())))
                .toList();
        this.stream = stream;
        this.endpoint = endpoint;
        this.calling = calling;
        this.reader = Formats.reader(endpoint, stream.attributes());
        this.statuses = StatusPattern.statuses(endpoint.options().get(STATUS));
        this.readsJson = endpoint.format().name().equals("json");
        this.ignoresBody = readsJson
                && properties.stream().allMatch(Optional::isPresent)
                && !endpoint.options().given().containsKey("enclosing.element");
        this.carried = properties.stream()
                .mapToInt(property ->
                        property.map(name -> Attribute.indexOf(calling, name)).orElse(-1))
                .toArray();
        if (reader.readsQuery()) {
            throw span().error("a response has no query to read", "use another map.type");
        }
        if (reader.isBinary() && isStreaming()) {
            throw span().error("binary messages cannot be streamed as lines", "remove allow.streaming.responses");
        }
    }

    /** The sources that take a sink's responses, less any whose variables lack a value. */
    static List<ResponseSource> of(WorkerPlan plan, StreamPlan calling, Options sink) {
        return plan.streams().stream()
                .flatMap(stream -> stream.sources().stream()
                        .filter(source -> source.connector().equals(COMPONENT)
                                && source.options().isComplete()
                                && source.options().text(SINK_ID).equals(sink.text(SINK_ID)))
                        .map(source -> new ResponseSource(stream, source, calling.attributes())))
                .toList();
    }

    Span span() {
        return endpoint.options().span();
    }

    StreamPlan stream() {
        return stream;
    }

    Set<Integer> statuses() {
        return statuses;
    }

    boolean takesSuccess() {
        return statuses.stream().anyMatch(status -> status / 100 == 2);
    }

    boolean isStreaming() {
        return endpoint.options().flag(STREAMING);
    }

    /** The message is the file's path, which the json format gets as a string. */
    List<@Nullable Object[]> readDownload(@Nullable Object[] call, Response response, Path file) {
        return read(
                call,
                response.withoutCharset(),
                (readsJson ? Json.text(file.toString()) : file.toString()).getBytes(UTF_8));
    }

    /** Throws {@link EventException} if the body does not fit. A source that maps only properties takes any body. */
    List<@Nullable Object[]> read(@Nullable Object[] call, Response response, byte[] body) {
        Response head = ignoresBody ? response.withoutCharset() : response;
        try {
            List<@Nullable Object[]> events = reader.read(new Message(
                    ignoresBody ? "{}".getBytes(UTF_8) : body, name -> property(name, call, head), MOST_EVENTS));
            events.forEach(event -> restore(call, event));
            return events;
        } catch (EventException | MessageTooLargeException misfit) {
            throw new EventException("the response with status " + response.status() + " does not fit " + stream.name()
                    + ": " + response.secrets().hideIn(EventException.describe(misfit)));
        }
    }

    private Optional<String> property(String name, @Nullable Object[] call, Response response) {
        int slot = Attribute.indexOf(calling, name);
        if (slot < 0) {
            return response.property(name);
        }
        String standIn = calling.get(slot).type() == Type.BOOL ? "false" : "0";
        return Optional.of(call[slot] == null ? standIn : Values.text(call[slot]));
    }

    /** Properties are text, which cannot carry a null or an object, so those are put back afterwards. */
    private void restore(@Nullable Object[] call, @Nullable Object[] event) {
        for (int i = 0; i < carried.length; i++) {
            if (carried[i] >= 0
                    && (call[carried[i]] == null || stream.attributes().get(i).type() == Type.OBJECT)) {
                event[i] = call[carried[i]];
            }
        }
    }
}
