package dev.weir.format.schema;

import static java.util.Objects.requireNonNull;

import com.squareup.wire.FieldEncoding;
import com.squareup.wire.ProtoReader;
import com.squareup.wire.ProtoWriter;
import com.squareup.wire.schema.Field.EncodeMode;
import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import okio.Buffer;
import okio.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * One field of a Protobuf message.
 *
 * @param kind for a map, the message of its entries
 * @param fallback what a single field holds when the message leaves it out
 * @param rivals the other fields of its oneof
 */
record ProtoField(
        String name,
        int number,
        ProtoKind kind,
        EncodeMode mode,
        @Nullable Object fallback,
        List<String> rivals) {
    static final String KEY = "key";
    static final String VALUE = "value";

    boolean isRequired() {
        return mode == EncodeMode.REQUIRED;
    }

    private boolean isList() {
        return mode == EncodeMode.REPEATED || mode == EncodeMode.PACKED;
    }

    @Nullable
    Object whenAbsent() {
        if (mode == EncodeMode.MAP) {
            return new LinkedHashMap<>();
        }
        return isList() ? new ArrayList<>() : fallback;
    }

    /** Reads one occurrence into a message's fields, each of which began with its value {@link #whenAbsent}. */
    @SuppressWarnings("unchecked")
    void read(ProtoReader reader, Map<String, @Nullable Object> fields, Walk walk) throws IOException {
        FieldEncoding found = reader.peekFieldEncoding();
        boolean isPacked = isList() && found == FieldEncoding.LENGTH_DELIMITED && found != kind.encoding();
        if (found != kind.encoding() && !isPacked) {
            throw new EventException("it was written as another type than the schema gives it");
        }
        if (isPacked && reader.nextFieldMinLengthInBytes() == 0) {
            reader.skip();
        } else if (isList()) {
            List<Object> items = (List<Object>) requireNonNull(fields.get(name));
            walk.enter(items.size());
            items.add(kind.read(reader, null, walk));
            walk.leave();
        } else if (mode == EncodeMode.MAP) {
            Map<?, ?> entry = (Map<?, ?>) kind.read(reader, null, walk);
            ((Map<String, @Nullable Object>) requireNonNull(fields.get(name)))
                    .put(Values.text(entry.get(KEY)), entry.get(VALUE));
        } else {
            fields.put(name, kind.read(reader, fields.get(name), walk));
            rivals.forEach(rival -> fields.put(rival, null));
        }
    }

    void write(ProtoWriter writer, Object value, Walk walk) throws IOException {
        switch (mode) {
            case NULL_IF_ABSENT, REQUIRED -> writeTagged(writer, value, walk);
            case OMIT_IDENTITY -> writeUnlessZero(writer, value, walk);
            case REPEATED, PACKED -> writeList(writer, PlainValues.asList(value), walk);
            case MAP -> {
                for (Map.Entry<?, ?> entry : PlainValues.asObject(value).entrySet()) {
                    writeTagged(writer, entry(entry), walk);
                }
            }
        }
    }

    private void writeTagged(ProtoWriter writer, @Nullable Object value, Walk walk) throws IOException {
        writer.writeTag(number, kind.encoding());
        kind.write(writer, value, walk);
    }

    /** Of every type, the zero is the one value whose bytes are all zero. */
    private void writeUnlessZero(ProtoWriter writer, Object value, Walk walk) throws IOException {
        Buffer buffer = new Buffer();
        kind.write(new ProtoWriter(buffer), value, walk);
        ByteString bytes = buffer.readByteString();
        if (IntStream.range(0, bytes.size()).anyMatch(i -> bytes.getByte(i) != 0)) {
            writer.writeTag(number, kind.encoding());
            writer.writeBytes(bytes);
        }
    }

    private void writeList(ProtoWriter writer, Collection<?> items, Walk walk) throws IOException {
        Buffer packed = new Buffer();
        int position = 0;
        for (Object item : items) {
            walk.enter(position++);
            if (mode == EncodeMode.PACKED) {
                kind.write(new ProtoWriter(packed), item, walk);
            } else {
                writeTagged(writer, item, walk);
            }
            walk.leave();
        }
        if (packed.size() > 0) {
            writer.writeTag(number, FieldEncoding.LENGTH_DELIMITED);
            ProtoScalar.writeDelimited(writer, packed.readByteString());
        }
    }

    /** An object's keys are text, whatever type the map gives them. */
    private Map<String, Object> entry(Map.Entry<?, ?> entry) {
        String key = Values.text(entry.getKey());
        if (entry.getValue() == null) {
            throw new EventException("a map cannot hold null, as it does for " + Values.describe(key));
        }
        try {
            return Map.of(
                    KEY, ((ProtoScalar) ((ProtoMessage) kind).field(KEY).kind()).parse(key), VALUE, entry.getValue());
        } catch (NumberFormatException notANumber) {
            throw PlainValues.mismatch("a whole number as the key", key);
        }
    }
}
