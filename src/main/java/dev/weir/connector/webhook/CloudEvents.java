package dev.weir.connector.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.engine.event.Values;
import dev.weir.format.HttpText;
import dev.weir.format.Message;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes CloudEvents out of a request. In every mode the data becomes the body, and the attribute x the property ce-x. */
public final class CloudEvents {
    private static final String PREFIX = "ce-";
    private static final String STRUCTURED = "application/cloudevents+json";
    private static final String BATCH = "application/cloudevents-batch+json";
    private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");

    private CloudEvents() {}

    /** Empty if the request is no CloudEvent. Throws {@link EventException} if it is a malformed one. */
    public static Optional<List<Message>> unpack(Message request) {
        String type = HttpText.mediaType(
                request.properties().apply(Message.CONTENT_TYPE).orElse(""));
        if (type.equals(STRUCTURED) || type.equals(BATCH)) {
            return Optional.of(structured(request, type.equals(BATCH)));
        }
        if (type.startsWith("application/cloudevents")) {
            throw new EventException("a structured CloudEvent must be in JSON");
        }
        return request.properties()
                .apply(PREFIX + "specversion")
                .map(version -> List.of(checked(
                        0,
                        event(
                                request.body().length == 0 ? null : request.body(),
                                name -> request.properties()
                                        .apply(name)
                                        .map(value -> isAttribute(name) ? unescaped(value) : value),
                                request.mostEvents()))));
    }

    /** The source and the id, which together name an event. */
    public static String identity(Message event) {
        return Json.text(Stream.of("source", "id")
                .map(name -> event.properties().apply(PREFIX + name).orElseThrow())
                .toList());
    }

    private static List<Message> structured(Message request, boolean batch) {
        List<@Nullable Object> roots = Json.parseAll(request.body());
        if (roots.size() != 1 || (batch && !(roots.get(0) instanceof List))) {
            throw new EventException(
                    batch ? "a batch of CloudEvents must be one JSON array" : "a CloudEvent must be one JSON object");
        }
        List<?> items = batch ? (List<?>) requireNonNull(roots.get(0)) : roots;
        List<Message> events = new ArrayList<>();
        for (Object item : items) {
            if (!(item instanceof Map<?, ?> fields)) {
                throw malformed(events.size(), "expected a JSON object but got " + Values.describe(item));
            }
            String type = fields.get("datacontenttype") instanceof String given ? given : "application/json";
            // Only Base64 data keeps the charset that its type names.
            String bodyType = fields.get("data_base64") == null ? HttpText.mediaType(type) : type;
            events.add(checked(
                    events.size(),
                    event(
                            data(events.size(), fields, HttpText.mediaType(type)),
                            name -> {
                                if (isAttribute(name)) {
                                    return Optional.<Object>ofNullable(fields.get(name.substring(PREFIX.length())
                                                    .toLowerCase(Locale.ROOT)))
                                            .map(Values::text);
                                }
                                return name.equalsIgnoreCase(Message.CONTENT_TYPE)
                                        ? Optional.of(bodyType)
                                        : request.properties().apply(name);
                            },
                            request.mostEvents())));
        }
        return events;
    }

    /** An empty object stands for no data, so that an event can be mapped from its attributes alone. */
    private static Message event(
            byte @Nullable [] data, Function<String, Optional<String>> properties, int mostEvents) {
        return data != null
                ? new Message(data, properties, mostEvents)
                : new Message("{}".getBytes(UTF_8), properties, mostEvents).with(Message.NO_DATA, "true");
    }

    private static byte @Nullable [] data(int index, Map<?, ?> fields, String type) {
        Object data = fields.get("data");
        if (fields.get("data_base64") instanceof String encoded) {
            try {
                return Base64.getDecoder().decode(encoded);
            } catch (IllegalArgumentException notBase64) {
                throw malformed(index, "data_base64 is not Base64");
            }
        }
        if (data == null) {
            return null;
        }
        return (data instanceof String text && !type.matches(".*[/+]json") ? text : Json.text(data)).getBytes(UTF_8);
    }

    private static Message checked(int index, Message event) {
        for (String name : List.of("specversion", "id", "source", "type")) {
            String value = event.properties().apply(PREFIX + name).orElse("");
            if (value.isEmpty()) {
                throw malformed(index, "the attribute '" + name + "' is missing");
            }
            if (name.equals("specversion") && !value.equals("1.0")) {
                throw malformed(index, "Weir reads version 1.0, not " + Values.describe(value));
            }
        }
        return event;
    }

    private static EventException malformed(int index, String cause) {
        return new EventException("CloudEvent " + index + ": " + cause);
    }

    private static boolean isAttribute(String property) {
        return property.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
    }

    /** Many senders escape nothing, so a percent sign that starts no escape of UTF-8 stays. */
    private static String unescaped(String header) {
        return ESCAPES.matcher(header).replaceAll(escapes -> {
            String text = java.net.URLDecoder.decode(escapes.group(), UTF_8);
            return Matcher.quoteReplacement(text.indexOf('\uFFFD') < 0 ? text : escapes.group());
        });
    }
}
