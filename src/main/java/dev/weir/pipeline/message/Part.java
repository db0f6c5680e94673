package dev.weir.pipeline.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Json;
import dev.weir.format.RawMessage;
import dev.weir.streamql.plan.Sha256;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One message of a batch. It never changes.
 *
 * @param error why a processor failed on it, until that is caught
 * @param key the same whenever its input message is processed, so that requests made for it can be known as repeats
 * @param time when its input message arrived
 */
public record Part(byte[] content, Map<String, String> metadata, Optional<String> error, UUID key, long time) {
    private static final int MOST_BYTES = 16 * 1024 * 1024;

    public boolean hasFailed() {
        return error.isPresent();
    }

    /** The cause is put on one line, so that a header can carry it. */
    public Part failed(RuntimeException cause) {
        return new Part(
                content, metadata, Optional.of(EventException.describe(cause).replaceAll("\\p{Cc}", " ")), key, time);
    }

    public Part recovered() {
        return new Part(content, metadata, Optional.empty(), key, time);
    }

    /** Throws {@link EventException} if the content is not UTF-8. */
    public String text() {
        return RawMessage.text(content).orElseThrow(() -> new EventException("the content is not UTF-8 text"));
    }

    /** A fresh copy. Throws {@link EventException} if the content is not one JSON value. */
    public @Nullable Object json() {
        List<@Nullable Object> values = Json.parseAll(content);
        if (values.size() != 1) {
            throw new EventException(Json.MALFORMED + ": expected one value but found " + values.size());
        }
        return values.get(0);
    }

    /** The value at the path, or {@link DotPath#MISSING} if there is none or the content is not JSON. */
    public @Nullable Object field(DotPath path) {
        try {
            return path.find(json());
        } catch (EventException notJson) {
            return DotPath.MISSING;
        }
    }

    public Part withContent(byte[] changed) {
        if (changed.length > MOST_BYTES) {
            throw new EventException("the content would be larger than 16 MB");
        }
        return new Part(changed, metadata, error, key, time);
    }

    public Part withText(String text) {
        return withContent(RawMessage.utf8(text));
    }

    public Part withJson(@Nullable Object value) {
        return withText(Json.text(value));
    }

    /** The change is made to a copy. */
    public Part withMetadata(Consumer<Map<String, String>> change) {
        Map<String, String> changed = new TreeMap<>(metadata);
        change.accept(changed);
        return new Part(content, changed, error, key, time);
    }

    /** The message under a key of its own, which follows from this one's and the step. */
    public Part derived(String step) {
        ByteBuffer hash = ByteBuffer.wrap(Sha256.of((key + " " + step).getBytes(UTF_8)));
        return new Part(content, metadata, error, new UUID(hash.getLong(), hash.getLong()), time);
    }

    long size() {
        return content.length
                + error.map(String::length).orElse(0)
                + metadata.entrySet().stream()
                        .mapToLong(entry ->
                                entry.getKey().length() + entry.getValue().length())
                        .sum();
    }
}
