package dev.weir.connector.http;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import dev.weir.format.Formats;
import dev.weir.format.Message;
import dev.weir.format.MessageWriter;
import dev.weir.format.Template;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.Component;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Endpoint;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.StreamPlan;
import dev.weir.streamql.plan.WorkerPlan;
import io.vertx.core.MultiMap;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sink that answers the requests of an {@code http-service} source. It is safe for many threads. */
public final class Responder {
    static final OptionDeclaration SOURCE_ID = OptionDeclaration.text(
                    "source.id", "The name that ties an `http-service` source to the sinks that answer it.")
            .required();
    private static final OptionDeclaration MESSAGE_ID = OptionDeclaration.text(
                    "message.id",
                    "`{{attribute}}`, where the attribute holds the request's `trp:messageId`. The default message leaves it out.")
            .required();
    private static final OptionDeclaration HEADERS = OptionDeclaration.text(
                    "headers", "`'Name:value','Name:value'`. Values may hold placeholders.")
            .orElse("");
    private static final OptionDeclaration STATUS = OptionDeclaration.text(
                    "http.status.code", "The reply's status. It may be a placeholder.")
            .orElse("200");

    public static final Component COMPONENT = new Component(
            Component.Role.SINK,
            "http-service-response",
            List.of(),
            "Answers a request to an `http-service` source, once the epoch has committed.",
            OptionDeclaration.all(List.of(SOURCE_ID, MESSAGE_ID, HEADERS, STATUS), CloudEventTemplate.REPLY_OPTIONS));

    private static final Pattern STATUSES = Pattern.compile("[2-5]\\d\\d");

    /** The headers' values are as they go on the wire. */
    public record Reply(String messageId, int status, List<Map.Entry<String, String>> headers, byte[] body) {}

    private final StreamPlan stream;
    private final Template messageId;
    private final Template status;
    private final HeaderTemplates headers;
    private final int[] shown;
    private final MessageWriter writer;
    private final Optional<CloudEventTemplate> cloudEvent;

    /** The headers of every reply, if the options add none. */
    private final @Nullable List<Map.Entry<String, String>> plainHeaders;

    /** Throws {@link InvalidWorkerException} if the options are unsound. */
    public Responder(WorkerPlan worker, StreamPlan stream, Endpoint sink) {
        Options options = sink.options();
        List<Attribute> attributes = stream.attributes();
        Option id = options.get(MESSAGE_ID);
        if (endpoints(worker, StreamPlan::sources, HttpSource.SERVICE, options.text(SOURCE_ID)) == 0) {
            throw options.get(SOURCE_ID).span().error("no http-service source of this worker has this source.id");
        }
        this.stream = stream;
        this.messageId = new Template(id, attributes, before -> Values::text);
        if (!messageId.isWholeValue()) {
            throw id.span()
                    .error(
                            "message.id must be one placeholder",
                            "write '{{messageId}}', and map that attribute to trp:messageId");
        }
        this.status = new Template(options.get(STATUS), attributes, before -> Values::text);
        if (status.isFixed() && !isStatus(options.text(STATUS))) {
            throw options.get(STATUS).span().error("a reply's status is a number from 200 to 599");
        }
        this.headers = new HeaderTemplates(options.get(HEADERS), attributes);
        this.cloudEvent = CloudEventTemplate.of(options.text(SOURCE_ID), stream, options, true);
        String hidden = options.given().containsKey("payload")
                ? ""
                : id.value().substring(2, id.value().length() - 2).strip();
        this.shown = IntStream.range(0, attributes.size())
                .filter(slot -> !attributes.get(slot).name().equals(hidden))
                .toArray();
        this.writer = Formats.writer(
                sink, IntStream.of(shown).mapToObj(attributes::get).toList());
        this.plainHeaders = options.text(HEADERS).isEmpty() && cloudEvent.isEmpty()
                ? List.of(Map.entry(Message.CONTENT_TYPE, writer.contentType()))
                : null;
        if (writer.writesQuery()) {
            throw options.span().error("a reply has no URL to put a query in", "use map.type='keyvalue'");
        }
    }

    /** How many of the worker's sources or sinks have this connector and this source.id. */
    static long endpoints(
            WorkerPlan worker, Function<StreamPlan, List<Endpoint>> side, Component connector, String sourceId) {
        return worker.streams().stream()
                .flatMap(stream -> side.apply(stream).stream())
                .filter(endpoint -> endpoint.connector().equals(connector)
                        && endpoint.options().text(SOURCE_ID).equals(sourceId))
                .count();
    }

    private static boolean isStatus(String text) {
        return STATUSES.matcher(text).matches();
    }

    public StreamPlan stream() {
        return stream;
    }

    /** Throws {@link EventException} if the event cannot be written. */
    public Reply reply(Object[] values, long time) {
        String code = status.render(values);
        if (!status.isFixed() && !isStatus(code)) {
            throw new EventException("a reply's status is a number from 200 to 599, not " + Values.describe(code));
        }
        String id = messageId.render(values);
        @Nullable Object[] written = new Object[shown.length];
        Arrays.setAll(written, i -> values[shown[i]]);
        byte[] data = writer.bytes(written);
        if (plainHeaders != null) {
            return new Reply(id, Integer.parseInt(code), plainHeaders, data);
        }
        MultiMap all = MultiMap.caseInsensitiveMultiMap();
        headers.render(values, all::add);
        if (!all.contains(Message.CONTENT_TYPE)) {
            all.add(Message.CONTENT_TYPE, writer.contentType());
        }
        byte[] body = cloudEvent
                .map(event -> event.wrap(values, id, time, all, data, !writer.isText(data)))
                .orElse(data);
        return new Reply(id, Integer.parseInt(code), all.entries(), body);
    }
}
