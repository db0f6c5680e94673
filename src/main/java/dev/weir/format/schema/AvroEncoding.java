package dev.weir.format.schema;

import static dev.weir.format.schema.PlainValues.mismatch;

import dev.weir.engine.event.EventException;
import dev.weir.engine.event.Values;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.avro.JsonProperties;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryEncoder;
import org.jspecify.annotations.Nullable;

/** Writes plain values as one Avro record. */
final class AvroEncoding {
    private final BinaryEncoder encoder;
    private final Walk walk;

    AvroEncoding(BinaryEncoder encoder, Walk walk) {
        this.encoder = encoder;
        this.walk = walk;
    }

    static boolean isRequired(Schema.Field field) {
        return !field.hasDefaultValue() && !field.schema().isNullable();
    }

    private void writeAt(Object step, Schema schema, @Nullable Object value) throws IOException {
        walk.enter(step);
        write(schema, JsonProperties.NULL_VALUE.equals(value) ? null : value);
        walk.leave();
    }

    void write(Schema schema, @Nullable Object value) throws IOException {
        switch (schema.getType()) {
            case NULL -> {
                if (value != null) {
                    throw mismatch("null", value);
                }
            }
            case BOOLEAN -> encoder.writeBoolean(PlainValues.asBool(value));
            case INT -> encoder.writeInt(PlainValues.asInt(value));
            case LONG -> encoder.writeLong(PlainValues.asLong(value));
            case FLOAT -> encoder.writeFloat(PlainValues.asFloat(value));
            case DOUBLE -> encoder.writeDouble(PlainValues.asDouble(value));
            case STRING -> encoder.writeString(PlainValues.asText(value));
            case BYTES -> encoder.writeBytes(bytes(schema, value));
            case FIXED -> encoder.writeFixed(bytes(schema, value));
            case ENUM -> encoder.writeEnum(symbol(schema, value));
            case UNION -> {
                int branch = branch(schema.getTypes(), value);
                encoder.writeIndex(branch);
                write(schema.getTypes().get(branch), value);
            }
            case RECORD -> record(schema, PlainValues.asRecord(value, name -> schema.getField(name) != null));
            case ARRAY -> array(schema.getElementType(), PlainValues.asList(value));
            case MAP -> map(schema.getValueType(), PlainValues.asObject(value));
        }
    }

    /** A default also stands in for a null that its field cannot hold. */
    private void record(Schema schema, Map<?, ?> fields) throws IOException {
        for (Schema.Field field : schema.getFields()) {
            Object value = fields.get(field.name());
            boolean isGiven = value != null
                    || (fields.containsKey(field.name()) && field.schema().isNullable());
            writeAt(field.name(), field.schema(), isGiven ? value : field.defaultVal());
        }
    }

    private void array(Schema item, Collection<?> items) throws IOException {
        encoder.setItemCount(items.size());
        int position = 0;
        for (Object value : items) {
            writeAt(position++, item, value);
        }
        encoder.writeArrayEnd();
    }

    private void map(Schema value, Map<?, ?> entries) throws IOException {
        encoder.setItemCount(entries.size());
        for (Map.Entry<?, ?> entry : entries.entrySet()) {
            String key = PlainValues.asText(entry.getKey());
            encoder.writeString(key);
            writeAt(key, value, entry.getValue());
        }
        encoder.writeMapEnd();
    }

    /** Only a default comes as the bytes themselves. */
    private static byte[] bytes(Schema schema, @Nullable Object value) {
        byte[] bytes = value instanceof byte[] given
                ? given
                : AvroDecimals.of(schema)
                        .map(decimal -> AvroDecimals.write(decimal, schema, value))
                        .orElseGet(() -> PlainValues.asBytes(value));
        if (schema.getType() == Schema.Type.FIXED && bytes.length != schema.getFixedSize()) {
            throw new EventException("expected " + schema.getFixedSize() + " bytes but got " + bytes.length);
        }
        return bytes;
    }

    private static int symbol(Schema schema, @Nullable Object value) {
        if (value instanceof String symbol && schema.hasEnumSymbol(symbol)) {
            return schema.getEnumOrdinal(symbol);
        }
        throw mismatch("a symbol of " + schema.getName(), value);
    }

    /** The branch of the value's own type, or else the first that takes it. */
    private static int branch(List<Schema> branches, @Nullable Object value) {
        int[] candidates = IntStream.range(0, branches.size())
                .filter(i -> (branches.get(i).getType() == Schema.Type.NULL) == (value == null))
                .toArray();
        if (candidates.length == 1) {
            return candidates[0];
        }
        return IntStream.concat(
                        IntStream.of(candidates).filter(i -> isOwnType(branches.get(i), value)),
                        IntStream.of(candidates).filter(i -> takes(branches.get(i), value)))
                .findFirst()
                .orElseThrow(() -> new EventException(Values.describe(value) + " fits no branch of the union"));
    }

    private static boolean isOwnType(Schema schema, @Nullable Object value) {
        return switch (schema.getType()) {
            case BOOLEAN -> value instanceof Boolean;
            case INT -> value instanceof Integer;
            case LONG -> value instanceof Long;
            case FLOAT -> value instanceof Float;
            case DOUBLE -> value instanceof Double;
            case STRING -> value instanceof String;
            case ARRAY -> value instanceof Collection;
            case RECORD -> value instanceof Map<?, ?> fields && hasShapeOf(schema, fields);
            default -> false;
        };
    }

    /** It looks at names alone. Trying each branch in full would take exponential time in nested unions. */
    private static boolean hasShapeOf(Schema record, Map<?, ?> fields) {
        return fields.keySet().stream().allMatch(key -> key instanceof String name && record.getField(name) != null)
                && record.getFields().stream()
                        .allMatch(field -> !isRequired(field) || fields.containsKey(field.name()));
    }

    private static boolean takes(Schema schema, @Nullable Object value) {
        try {
            switch (schema.getType()) {
                case INT -> PlainValues.asInt(value);
                case LONG -> PlainValues.asLong(value);
                case FLOAT, DOUBLE -> PlainValues.asDouble(value);
                case BYTES, FIXED -> bytes(schema, value);
                case ENUM -> symbol(schema, value);
                case MAP -> PlainValues.asObject(value);
                default -> {
                    return false;
                }
            }
            return true;
        } catch (EventException mismatch) {
            return false;
        }
    }
}
