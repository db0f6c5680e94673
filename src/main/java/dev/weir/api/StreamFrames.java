package dev.weir.api;

import dev.weir.engine.event.Json;
import dev.weir.runtime.stream.Recipient;
import dev.weir.runtime.stream.StreamMessage;
import io.vertx.core.buffer.Buffer;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Messages as the JSON of Macrometa's WebSockets. What is malformed is an {@link ApiException} that names the field. */
final class StreamFrames {
    private static final int MOST_BYTES = 1024 * 1024;
    private static final List<String> PRODUCED =
            List.of("payload", "key", "properties", "eventTime", "context", "replicationClusters");

    private StreamFrames() {}

    static String id(long number) {
        return Long.toString(number);
    }

    static long number(@Nullable Object id) {
        if (!(id instanceof String text) || !text.matches("\\d{1,18}")) {
            throw new ApiException(400, "'messageId' must be the id of a message");
        }
        return Long.parseLong(text);
    }

    static Map<?, ?> parse(String frame) {
        if (Json.parse(frame) instanceof Map<?, ?> fields) {
            return fields;
        }
        throw new ApiException(400, "a frame must be a JSON object");
    }

    static StreamMessage withinLimit(StreamMessage message) {
        if (message.size() > MOST_BYTES) {
            throw new ApiException(413, "a message may take at most 1 MB, with its key and properties");
        }
        return message;
    }

    /** What a producer sends. */
    static StreamMessage message(Map<?, ?> frame, String producer) {
        frame.forEach((field, value) -> {
            if (value != null && !PRODUCED.contains(String.valueOf(field))) {
                throw new ApiException(
                        400, "a message has no field '" + field + "'; it has " + String.join(", ", PRODUCED));
            }
        });
        return withinLimit(new StreamMessage(
                payload(frame.get("payload")),
                Optional.ofNullable(frame.get("key")).map(key -> text("'key'", key)),
                properties(frame.get("properties")),
                producer,
                eventTime(frame.get("eventTime"))));
    }

    private static Buffer payload(@Nullable Object payload) {
        try {
            return Buffer.buffer(Base64.getDecoder().decode(text("'payload'", payload)));
        } catch (IllegalArgumentException malformed) {
            throw new ApiException(400, "'payload' must be in Base64");
        }
    }

    private static Map<String, String> properties(@Nullable Object given) {
        Map<String, String> properties = new LinkedHashMap<>();
        if (given instanceof Map<?, ?> fields) {
            fields.forEach((name, value) -> properties.put(
                    String.valueOf(name),
                    value instanceof Number || value instanceof Boolean
                            ? Json.text(value)
                            : text("property '" + name + "'", value)));
        } else if (given != null) {
            throw new ApiException(400, "'properties' must be an object");
        }
        return properties;
    }

    private static long eventTime(@Nullable Object time) {
        if (time == null) {
            return 0;
        }
        try {
            return time instanceof Integer || time instanceof Long
                    ? ((Number) time).longValue()
                    : OffsetDateTime.parse(time.toString()).toInstant().toEpochMilli();
        } catch (DateTimeParseException | ArithmeticException malformed) {
            throw new ApiException(
                    400, "'eventTime' must be milliseconds since 1970, or a time such as 2026-01-01T00:00:00Z");
        }
    }

    private static String text(String what, @Nullable Object value) {
        if (value instanceof String text) {
            return text;
        }
        throw new ApiException(400, what + " must be a string");
    }

    /** What a consumer or a reader is sent. */
    static String of(Recipient.Delivery delivery) {
        StreamMessage message = delivery.published().message();
        Map<String, Object> frame = new LinkedHashMap<>();
        frame.put("messageId", id(delivery.published().number()));
        frame.put(
                "payload", Base64.getEncoder().encodeToString(message.payload().getBytes()));
        frame.put("properties", message.properties());
        frame.put("publishTime", Instant.ofEpochMilli(delivery.published().at()).toString());
        frame.put("redeliveryCount", delivery.redeliveries());
        message.key().ifPresent(key -> frame.put("key", key));
        if (message.eventTime() != 0) {
            frame.put("eventTime", Instant.ofEpochMilli(message.eventTime()).toString());
        }
        frame.put("sequenceId", delivery.published().number());
        frame.put("producerName", message.producer());
        return Json.text(frame);
    }
}
