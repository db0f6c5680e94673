package dev.weir.runtime.stream;

import dev.weir.engine.state.Decoder;
import dev.weir.engine.state.Encoder;
import dev.weir.store.stream.StreamEntries;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Function;

/**
 * A message of a stream. An entry of a stream is the format's version, a count, and so many of these.
 *
 * @param eventTime what its producer says of when it happened, in milliseconds since 1970; 0 if nothing
 */
public record StreamMessage(
        Buffer payload, Optional<String> key, Map<String, String> properties, String producer, long eventTime) {
    private static final int VERSION = 1;

    /** What a message takes in memory besides its content. */
    private static final int OVERHEAD = 64;

    /** A message in its stream. Numbers start at 1 and have no gaps, and the time is the database's. */
    public record Published(long number, long at, StreamMessage message) {}

    public static StreamMessage of(byte[] payload, Optional<String> key, String producer) {
        return new StreamMessage(Buffer.buffer(payload), key, Map.of(), producer, 0);
    }

    /** About how many bytes it takes. */
    public long size() {
        long size = (long) OVERHEAD + payload.length() + key.orElse("").length() + producer.length();
        for (Map.Entry<String, String> property : properties.entrySet()) {
            size += property.getKey().length() + property.getValue().length();
        }
        return size;
    }

    /** Removes the first items, for as many messages as one entry holds. */
    static <T> List<T> takeEntry(Queue<T> items, Function<T, StreamMessage> message) {
        List<T> taken = new ArrayList<>();
        long bytes = 0;
        while (!items.isEmpty() && taken.size() < StreamEntries.BATCH.events() && bytes < StreamEntries.BATCH.bytes()) {
            bytes += message.apply(items.element()).size();
            taken.add(items.remove());
        }
        return taken;
    }

    /** Adds the messages as one entry. It gives the number of the last, or nothing if the stream is gone. */
    static Uni<Optional<Long>> append(SqlClient client, long stream, List<StreamMessage> messages) {
        return StreamEntries.append(client, stream, messages.size(), entry(messages));
    }

    /** The messages after this one: about so many, or fewer if they are large. */
    static Uni<List<Published>> read(SqlClient client, long stream, long after, long most) {
        return StreamEntries.read(client, stream, after, most)
                .map(entries -> entries.stream()
                        .flatMap(entry -> readEntry(entry).stream())
                        .filter(published -> published.number() > after)
                        .toList());
    }

    static byte[] entry(List<StreamMessage> messages) {
        Encoder entry = new Encoder().number(VERSION).number(messages.size());
        for (StreamMessage message : messages) {
            entry.bytes(message.payload.getBytes())
                    .value(message.key.orElse(null))
                    .number(message.properties.size());
            message.properties.forEach((name, value) -> entry.value(name).value(value));
            entry.value(message.producer).number(message.eventTime);
        }
        return entry.toBytes();
    }

    static List<Published> readEntry(StreamEntries.Entry entry) {
        Decoder decoder = new Decoder(entry.data());
        decoder.expectVersion(VERSION, "a stream");
        List<Published> messages = new ArrayList<>();
        for (long number = entry.last() - decoder.count() + 1; number <= entry.last(); number++) {
            Buffer payload = Buffer.buffer(decoder.bytes());
            Optional<String> key = Optional.ofNullable((String) decoder.value());
            Map<String, String> properties = new LinkedHashMap<>();
            for (int left = decoder.count(); left > 0; left--) {
                properties.put(decoder.text(), decoder.text());
            }
            messages.add(new Published(
                    number, entry.at(), new StreamMessage(payload, key, properties, decoder.text(), decoder.number())));
        }
        return messages;
    }
}
