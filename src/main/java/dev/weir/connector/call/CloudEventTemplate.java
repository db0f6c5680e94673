package dev.weir.connector.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.connector.sink.Sink;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import dev.weir.format.Message;
import dev.weir.format.Template;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Option;
import io.vertx.core.MultiMap;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Instant;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes a CloudEvent of each request. Its id is the delivery's key and its time is the event's. */
final class CloudEventTemplate {
    private static final OptionDeclaration MODE = Combinations.optionalChoice(
            "cloudevents",
            "Sends each event as a CloudEvent, in this mode. A batch holds one event.",
            "binary",
            "structured",
            "batch");
    private static final OptionDeclaration TYPE = OptionDeclaration.text(
            "cloudevents.type",
            "The CloudEvent's type, which may hold placeholders. The default is the stream's name.");
    private static final OptionDeclaration SOURCE = OptionDeclaration.text(
            "cloudevents.source",
            "The CloudEvent's source, a URI that may hold placeholders. The default is `/{worker}/{stream}`.");
    static final List<OptionDeclaration> OPTIONS = List.of(MODE, TYPE, SOURCE);

    private static final Pattern JSON_TYPE = Pattern.compile("(?i)[^;]*[/+]json\\s*(;.*)?");

    private final String mode;
    private final Template type;
    private final Template source;

    private CloudEventTemplate(Sink.Setting setting, Option mode, boolean hasBody) {
        String stream = setting.stream().name();
        List<Attribute> attributes = setting.stream().attributes();
        String path = "/" + UrlTemplate.encode(setting.worker()) + "/" + UrlTemplate.encode(stream);
        Option typeOption = setting.options().find(TYPE).orElse(new Option(stream, stream, mode.span()));
        Option sourceOption = setting.options().find(SOURCE).orElse(new Option(path, path, mode.span()));
        this.mode = mode.value();
        this.type = new Template(typeOption, attributes, before -> Values::text);
        this.source = new Template(sourceOption, attributes, before -> UrlTemplate::encode);
        if (!hasBody && !this.mode.equals("binary")) {
            throw mode.span()
                    .error(
                            "a request with no body cannot hold a CloudEvent in " + this.mode + " mode",
                            "use cloudevents='binary'");
        }
        try {
            context(Collections.nCopies(attributes.size(), "1").toArray(), "1", 0);
        } catch (EventException unsound) {
            throw (typeOption.value().isEmpty() ? typeOption : sourceOption)
                    .span()
                    .error(EventException.describe(unsound));
        }
    }

    static Optional<CloudEventTemplate> of(Sink.Setting setting, boolean hasBody) {
        Combinations.require(setting.options(), MODE, TYPE, SOURCE);
        return setting.options().find(MODE).map(mode -> new CloudEventTemplate(setting, mode, hasBody));
    }

    /** Sets the headers, and gives the body to send in place of the data. */
    String wrap(Sink.Delivery delivery, MultiMap headers, String data) {
        Map<String, String> context = context(delivery.values(), delivery.key().toString(), delivery.time());
        if (mode.equals("binary")) {
            context.forEach((name, value) -> headers.set("ce-" + name, headerValue(value)));
            return data;
        }
        String contentType = headers.get(Message.CONTENT_TYPE);
        context.put("datacontenttype", contentType);
        String fields = Json.text(context);
        // JSON goes in as it was written, so that no number loses a digit.
        String event = fields.substring(0, fields.length() - 1) + ",\"data\":"
                + (JSON_TYPE.matcher(contentType).matches() && isJson(data) ? data : Json.text(data)) + "}";
        boolean batch = mode.equals("batch");
        headers.set(Message.CONTENT_TYPE, "application/cloudevents" + (batch ? "-batch" : "") + "+json; charset=utf-8");
        return batch ? "[" + event + "]" : event;
    }

    private Map<String, String> context(@Nullable Object[] values, String id, long time) {
        String typeText = type.render(values);
        String sourceText = source.render(values);
        if (typeText.isEmpty()) {
            throw new EventException("cloudevents.type cannot be empty");
        }
        if (!isUri(sourceText)) {
            throw new EventException("cloudevents.source must be a URI, such as /orders or urn:shop:orders");
        }
        Map<String, String> context = new LinkedHashMap<>();
        context.put("specversion", "1.0");
        context.put("id", id);
        context.put("source", sourceText);
        context.put("type", typeText);
        context.put("time", Instant.ofEpochMilli(time).toString());
        return context;
    }

    private static boolean isUri(String text) {
        try {
            return !text.isEmpty() && new URI(text).toASCIIString().equals(text);
        } catch (URISyntaxException malformed) {
            return false;
        }
    }

    private static boolean isJson(String text) {
        try {
            Json.parse(text);
            return !text.startsWith("\uFEFF");
        } catch (EventException malformed) {
            return false;
        }
    }

    /** The HTTP binding percent-encodes a space, a double quote, a percent sign and all but printable ASCII. */
    private static String headerValue(String text) {
        StringBuilder encoded = new StringBuilder();
        for (byte unit : text.getBytes(UTF_8)) {
            if (unit > ' ' && unit <= '~' && unit != '"' && unit != '%') {
                encoded.append((char) unit);
            } else {
                encoded.append('%').append(HexFormat.of().withUpperCase().toHexDigits(unit));
            }
        }
        return encoded.toString();
    }
}
