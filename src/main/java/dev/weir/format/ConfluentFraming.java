package dev.weir.format;

import dev.weir.engine.event.EventException;
import dev.weir.format.schema.RecordSchema;
import dev.weir.streamql.plan.Option;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What Confluent's serializers put before a record: a zero, the schema's id in their registry, and which message it is. */
final class ConfluentFraming {
    private static final int HEAD = 1 + Integer.BYTES;

    private final List<Integer> ids;
    private final byte[] indexes;

    ConfluentFraming(Option ids, RecordSchema schema) {
        if (!ids.value().matches("\\s*+\\d{1,9}\\s*+(?:,\\s*+\\d{1,9}\\s*+)*+")) {
            throw ids.span().error("option 'schema.id' cannot be '" + ids + "'", "use the id that the registry gave");
        }
        this.ids = Stream.of(ids.value().split(",", -1))
                .map(id -> Integer.valueOf(id.strip()))
                .toList();
        this.indexes = schema.confluentIndexes();
    }

    boolean hasOneId() {
        return ids.size() == 1;
    }

    int length() {
        return HEAD + indexes.length;
    }

    byte[] frame(byte[] record) {
        return ByteBuffer.allocate(length() + record.length)
                .put((byte) 0)
                .putInt(ids.get(0))
                .put(indexes)
                .put(record)
                .array();
    }

    /** Throws {@link EventException} unless the message starts with this framing. */
    void check(byte[] message) {
        if (message.length < HEAD || message[0] != 0) {
            throw new EventException("the message lacks Confluent's framing, which schema.id asks for");
        }
        int id = ByteBuffer.wrap(message).getInt(1);
        if (!ids.contains(id)) {
            throw new EventException("the message was written with schema " + id + ", which is not in schema.id");
        }
        if (!Arrays.equals(message, HEAD, Math.min(length(), message.length), indexes, 0, indexes.length)) {
            throw new EventException("the framing names another message of the schema than schema.message does");
        }
    }
}
