package dev.weir.format.schema;

import dev.weir.engine.event.EventException;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.jspecify.annotations.Nullable;

/** Reads one Avro record. Unlike Avro's generic reader, it allocates nothing on the word of a length or a count. */
final class AvroDecoding {
    private final BinaryDecoder decoder;
    private final Walk walk;

    AvroDecoding(BinaryDecoder decoder, Walk walk) {
        this.decoder = decoder;
        this.walk = walk;
    }

    Map<String, @Nullable Object> record(Schema schema) throws IOException {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (Schema.Field field : schema.getFields()) {
            fields.put(field.name(), readAt(field.name(), field.schema()));
        }
        return fields;
    }

    private @Nullable Object readAt(Object step, Schema schema) throws IOException {
        walk.enter(step);
        Object value = read(schema);
        walk.leave();
        return value;
    }

    private @Nullable Object read(Schema schema) throws IOException {
        return switch (schema.getType()) {
            case NULL -> null;
            case BOOLEAN -> chosen(List.of(false, true), take(1)[0], "value of a boolean");
            case INT -> decoder.readInt();
            case LONG -> decoder.readLong();
            case FLOAT -> decoder.readFloat();
            case DOUBLE -> decoder.readDouble();
            case STRING -> text();
            case BYTES -> bytes(schema, take(decoder.readLong()));
            case FIXED -> bytes(schema, take(schema.getFixedSize()));
            case ENUM -> chosen(schema.getEnumSymbols(), decoder.readInt(), "symbol of the enum");
            case UNION -> read(chosen(schema.getTypes(), decoder.readInt(), "branch of the union"));
            case RECORD -> record(schema);
            case ARRAY -> array(schema.getElementType());
            case MAP -> map(schema.getValueType());
        };
    }

    private List<@Nullable Object> array(Schema item) throws IOException {
        List<@Nullable Object> items = new ArrayList<>();
        for (long left = block(); left > 0; left = left > 1 ? left - 1 : block()) {
            items.add(readAt(items.size(), item));
        }
        return items;
    }

    private Map<String, @Nullable Object> map(Schema value) throws IOException {
        Map<String, @Nullable Object> entries = new LinkedHashMap<>();
        for (long left = block(); left > 0; left = left > 1 ? left - 1 : block()) {
            String key = text();
            entries.put(key, readAt(key, value));
        }
        return entries;
    }

    /** How many items follow. A negative count has their size in bytes after it. */
    private long block() throws IOException {
        long count = decoder.readLong();
        if (count >= 0) {
            return count;
        }
        decoder.readLong();
        return count == Long.MIN_VALUE ? Long.MAX_VALUE : -count;
    }

    private String text() throws IOException {
        return PlainValues.fromUtf8(take(decoder.readLong()));
    }

    private static Object bytes(Schema schema, byte[] bytes) {
        return AvroDecimals.of(schema)
                .<Object>map(decimal -> AvroDecimals.read(decimal, bytes))
                .orElseGet(() -> PlainValues.fromBytes(bytes));
    }

    private byte[] take(long length) throws IOException {
        if (length < 0) {
            throw new EventException("a length is negative");
        }
        if (length > decoder.inputStream().available()) {
            throw new EOFException();
        }
        byte[] bytes = new byte[(int) length];
        decoder.readFixed(bytes);
        return bytes;
    }

    private static <T> T chosen(List<T> choices, int index, String what) {
        if (index < 0 || index >= choices.size()) {
            throw new EventException(index + " is no " + what);
        }
        return choices.get(index);
    }
}
