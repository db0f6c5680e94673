package dev.weir.connector.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import dev.weir.format.HttpText;
import dev.weir.format.Message;
import dev.weir.format.Template;
import dev.weir.streamql.declaration.Attribute;
import dev.weir.streamql.declaration.OptionDeclaration;
import dev.weir.streamql.plan.Option;
import dev.weir.streamql.plan.Options;
import dev.weir.streamql.plan.StreamPlan;
import io.vertx.core.MultiMap;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Instant;
import java.util.Base64;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes a CloudEvent of each request or reply. */
public final class CloudEventTemplate {
    private static final OptionDeclaration MODE = Combinations.optionalChoice(
            "cloudevents",
            "Sends each event as a CloudEvent, in this mode. A batch holds one event. A sink to `${K_SINK}` uses `binary` unless given another.",
            "binary",
            "structured",
            "batch");
    private static final OptionDeclaration TYPE = OptionDeclaration.text(
            "cloudevents.type",
            "The CloudEvent's type, which may hold placeholders. The default is the stream's name.");
    private static final OptionDeclaration SOURCE = OptionDeclaration.text(
            "cloudevents.source",
            "The CloudEvent's source, a URI that may hold placeholders. The default is `/{worker}/{stream}`.");
    public static final List<OptionDeclaration> OPTIONS = List.of(MODE, TYPE, SOURCE);

    private static final OptionDeclaration ID = OptionDeclaration.text(
            "cloudevents.id", "The CloudEvent's id, which may hold placeholders. The default is the `message.id`.");
    static final List<OptionDeclaration> REPLY_OPTIONS = List.of(
            Combinations.optionalChoice(
                    MODE.name(), "Replies with a CloudEvent, in this mode.", "binary", "structured"),
            TYPE,
            OptionDeclaration.text(
                    SOURCE.name(),
                    "The CloudEvent's source, a URI that may hold placeholders. The default is `/{source.id}/{stream}`."),
            ID);

    private static final String NO_ID = "cloudevents.id cannot be empty or null";
    private static final Pattern JSON_TYPE = Pattern.compile("(?i)[^;]*[/+]json\\s*(;.*)?");

    private final String mode;
    private final Template type;
    private final Template source;

    private final Optional<Template> id;
    private final Map<String, String> extensions;

    /** @param owner the first segment of the default source */
    private CloudEventTemplate(
            String owner,
            StreamPlan stream,
            Options options,
            Option mode,
            boolean hasBody,
            Map<String, String> extensions) {
        List<Attribute> attributes = stream.attributes();
        String path = "/" + HttpText.percentEncoded(owner) + "/" + HttpText.percentEncoded(stream.name());
        Option typeOption = options.find(TYPE).orElse(new Option(stream.name(), stream.name(), mode.span()));
        Option sourceOption = options.find(SOURCE).orElse(new Option(path, path, mode.span()));
        this.mode = mode.value();
        this.type = new Template(typeOption, attributes, before -> Values::text);
        this.source =
                new Template(sourceOption, attributes, before -> value -> HttpText.percentEncoded(Values.text(value)));
        this.id =
                options.find(ID).map(option -> new Template(option, attributes, before -> CloudEventTemplate::idPart));
        this.extensions = extensions;
        if (id.filter(Template::isFixed).isPresent()) {
            throw options.get(ID)
                    .span()
                    .error("cloudevents.id needs a placeholder", "receivers drop events that repeat an id");
        }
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

    /** Empty unless the options ask for CloudEvents. */
    public static Optional<CloudEventTemplate> of(String owner, StreamPlan stream, Options options, boolean hasBody) {
        Combinations.require(options, MODE, TYPE, SOURCE, ID);
        return options.find(MODE).map(mode -> new CloudEventTemplate(owner, stream, options, mode, hasBody, Map.of()));
    }

    /** For a destination that takes only CloudEvents. Each gets these extension attributes. */
    public static CloudEventTemplate always(
            String owner, StreamPlan stream, Options options, boolean hasBody, Map<String, String> extensions) {
        Option mode = options.find(MODE).orElse(new Option("binary", "binary", options.span()));
        return new CloudEventTemplate(owner, stream, options, mode, hasBody, extensions);
    }

    /** Sets the headers, and gives the body to send in place of the data. */
    public byte[] wrap(
            @Nullable Object[] values, String defaultId, long time, MultiMap headers, byte[] data, boolean isBinary) {
        Map<String, String> context = context(values, defaultId, time);
        if (mode.equals("binary")) {
            context.forEach((name, value) -> headers.set("ce-" + name, headerValue(value)));
            return data;
        }
        String contentType = headers.get(Message.CONTENT_TYPE);
        context.put("datacontenttype", contentType);
        String fields = Json.text(context);
        String event = fields.substring(0, fields.length() - 1) + "," + dataField(data, contentType, isBinary) + "}";
        boolean batch = mode.equals("batch");
        headers.set(Message.CONTENT_TYPE, "application/cloudevents" + (batch ? "-batch" : "") + "+json; charset=utf-8");
        return (batch ? "[" + event + "]" : event).getBytes(UTF_8);
    }

    private static String dataField(byte[] data, String contentType, boolean isBinary) {
        if (isBinary) {
            return "\"data_base64\":\"" + Base64.getEncoder().encodeToString(data) + '"';
        }
        String text = new String(data, UTF_8);
        // JSON goes in as it was written, so that no number loses a digit.
        return "\"data\":" + (JSON_TYPE.matcher(contentType).matches() && isJson(text) ? text : Json.text(text));
    }

    private Map<String, String> context(@Nullable Object[] values, String defaultId, long time) {
        String idText = id.map(template -> template.render(values)).orElse(defaultId);
        String typeText = type.render(values);
        String sourceText = source.render(values);
        if (typeText.isEmpty()) {
            throw new EventException("cloudevents.type cannot be empty");
        }
        // A placeholder that is the whole option gives a null as this word.
        if (idText.isEmpty() || idText.equals("null")) {
            throw new EventException(NO_ID);
        }
        if (!isUri(sourceText)) {
            throw new EventException("cloudevents.source must be a URI, such as /orders or urn:shop:orders");
        }
        Map<String, String> context = new LinkedHashMap<>();
        context.put("specversion", "1.0");
        context.put("id", idText);
        context.put("source", sourceText);
        context.put("type", typeText);
        context.put("time", Instant.ofEpochMilli(time).toString());
        context.putAll(extensions);
        return context;
    }

    private static String idPart(@Nullable Object value) {
        if (value == null) {
            throw new EventException(NO_ID);
        }
        return Values.text(value);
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
